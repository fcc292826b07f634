<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dabc</groupId>
    <artifactId>dabc-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dabc.verbs</artifactId>
  <name>DABC verbs</name>
  <description>InfiniBand and RoCE between nodes</description>

  <dependencies>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.socket</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
    <!-- The rest is embedded. Providers sets a private field of DiSNI's, so another version needs a look at that. -->
    <dependency>
      <groupId>com.ibm.disni</groupId>
      <artifactId>disni</artifactId>
      <version>2.1</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- Only DiSNI's stock provider logs. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>1.7.36</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <configuration>
          <!-- The stock provider gets sun.nio.ch by boot delegation. -->
          <bnd><![CDATA[
            Bundle-SymbolicName: ${project.artifactId}
            Import-Package: !org.jspecify.*, !sun.*, *
            -conditionalpackage: com.ibm.disni.*, org.slf4j.*
            -noextraheaders: true
            -noimportjava: true
          ]]></bnd>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
