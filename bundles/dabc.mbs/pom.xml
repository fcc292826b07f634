<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dabc</groupId>
    <artifactId>dabc-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dabc.mbs</artifactId>
  <name>DABC MBS</name>
  <description>MBS events, LMD files, transport and stream sockets, generator and combiner</description>

  <dependencies>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.core</artifactId>
    </dependency>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.event</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <configuration>
          <!-- Class-Path is for plug-ins whose builds name only this jar and core's. -->
          <bnd><![CDATA[
            Bundle-SymbolicName: ${project.artifactId}
            Import-Package: !org.jspecify.*, *
            Class-Path: dabc.event-${project.version}.jar
            -noextraheaders: true
            -noimportjava: true
          ]]></bnd>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
