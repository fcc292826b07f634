<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dabc</groupId>
    <artifactId>dabc-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dabc.roc</artifactId>
  <name>DABC ROC</name>
  <description>ROC readout over UDP, calibration and a board simulator</description>

  <dependencies>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.core</artifactId>
    </dependency>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.mbs</artifactId>
    </dependency>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.event</artifactId>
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
