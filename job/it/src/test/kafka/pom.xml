<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>notescaping</groupId>
  <artifactId>escape-it-kafka</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>
    Copies one release of a Kafka program, a Connect plugin or Flink, with its dependencies, to job/it/target/kafka.
    It is a build of its own, since one build resolves only one version of each library.
  </description>

  <properties>
    <group>org.apache.kafka</group>
    <folder>kafka</folder>
  </properties>

  <dependencies>
    <dependency>
      <groupId>${group}</groupId>
      <artifactId>${program}</artifactId>
      <version>${release}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>1.7.36</version>
    </dependency>
  </dependencies>

  <build>
    <defaultGoal>dependency:copy-dependencies</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <configuration>
          <outputDirectory>${project.basedir}/../../../target/${folder}/${program}-${release}</outputDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- A plugin must use the worker's own copies of these libraries. -->
    <profile>
      <id>plugin</id>
      <properties>
        <folder>kafka/plugins</folder>
        <includeScope>runtime</includeScope>
        <excludeGroupIds>org.apache.kafka,org.slf4j,com.fasterxml.jackson.core</excludeGroupIds>
      </properties>
    </profile>
    <profile>
      <id>flink</id>
      <properties>
        <group>org.apache.flink</group>
        <program>flink-clients</program>
      </properties>
      <dependencies>
        <dependency>
          <groupId>${group}</groupId>
          <artifactId>flink-connector-base</artifactId>
          <version>${release}</version>
        </dependency>
        <dependency>
          <groupId>${group}</groupId>
          <artifactId>flink-statebackend-rocksdb</artifactId>
          <version>${release}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
