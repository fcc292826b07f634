<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dabc</groupId>
    <artifactId>dabc-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dabc.bnet</artifactId>
  <name>DABC bnet</name>
  <description>N x M event building</description>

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
      <groupId>dabc</groupId>
      <artifactId>dabc.mbs</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dabc</groupId>
      <artifactId>dabc.socket</artifactId>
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
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <!-- A BNET is tested with the same faulty sources as the builder. -->
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/../dabc.event/src/test/java/dabc/event/truth</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
