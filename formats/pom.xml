<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.rankstream</groupId>
    <artifactId>rankstream</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>formats</artifactId>
  <description>Reads files of rankings, and writes BLT, with no Kafka.</description>

  <dependencies>
    <dependency>
      <groupId>io.rankstream</groupId>
      <artifactId>estimator</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
      <version>0.20.2</version>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-enforcer-plugin</artifactId>
          <configuration>
            <rules>
              <bannedDependencies>
                <includes combine.children="append">
                  <include>it.unimi.dsi:fastutil-core</include>
                  <include>org.ejml:ejml-*</include>
                  <include>io.rankstream:estimator</include>
                  <include>com.fasterxml.jackson.core:jackson-core</include>
                  <include>de.siegmar:fastcsv</include>
                  <include>org.dhatim:fastexcel-reader</include>
                  <include>com.fasterxml:aalto-xml</include>
                  <include>org.codehaus.woodstox:stax2-api</include>
                  <include>org.apache.commons</include>
                  <include>commons-*</include>
                </includes>
              </bannedDependencies>
            </rules>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- A build that leaves out the tests does not download their libraries. -->
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>io.rankstream</groupId>
          <artifactId>testing</artifactId>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
