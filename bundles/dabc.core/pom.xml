<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dabc</groupId>
    <artifactId>dabc-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dabc.core</artifactId>
  <name>DABC core</name>
  <description>Plug-in API, state machine, threads, pools, ports, parameters, commands and setup files</description>

  <dependencies>
    <dependency>
      <groupId>org.jctools</groupId>
      <artifactId>jctools-core</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.configadmin</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.fileinstall</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <configuration>
          <!-- Core carries Jackson's streaming layer, so that there is no further bundle to resolve on the way to Running,
               and a plug-in's tests need only this jar. Its classes are loaded with the first run record. -->
          <bnd><![CDATA[
            -conditionalpackage: com.fasterxml.jackson.core.*
            -includeresource: jackson/=@jackson-core-${jackson.version}.jar!/META-INF/*LICENSE, \
              jackson/=@jackson-core-${jackson.version}.jar!/META-INF/*NOTICE
          ]]></bnd>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
