<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dabc</groupId>
    <artifactId>dabc-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dabc.gui</artifactId>
  <name>DABC control room</name>
  <description>The GUI in the browser, its HTTP API and metrics, and a stand-in MBS node</description>

  <dependencies>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.core</artifactId>
    </dependency>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.dim</artifactId>
    </dependency>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.mbs</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
