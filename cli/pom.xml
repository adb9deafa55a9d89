<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hushgrid</groupId>
    <artifactId>hushgrid-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>hushgrid-cli</artifactId>
  <description>The commands and the embedded broker.</description>

  <dependencies>
    <dependency>
      <groupId>io.hushgrid</groupId>
      <artifactId>hushgrid-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>io.hushgrid</groupId>
      <artifactId>hushgrid-aggregator</artifactId>
    </dependency>
    <dependency>
      <groupId>io.hushgrid</groupId>
      <artifactId>hushgrid-operator</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
    </dependency>
  </dependencies>
</project>
