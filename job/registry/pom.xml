<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>notescaping</groupId>
    <artifactId>escape</artifactId>
    <version>1.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>escape-registry</artifactId>
  <description>The schema registry's client, Avro and Protobuf. Knows no Flink.</description>

  <properties>
    <protobuf.version>4.36.2</protobuf.version>
    <protoc.platform>linux-x86_64</protoc.platform>
  </properties>

  <dependencies>
    <dependency>
      <groupId>notescaping</groupId>
      <artifactId>escape-core</artifactId>
    </dependency>
    <!-- For its config providers and its key stores, which the registry's settings share with Kafka's. -->
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
      <version>1.12.2</version>
      <exclusions>
        <!-- Only Avro's files need it, and Flink has its own. -->
        <exclusion>
          <groupId>org.apache.commons</groupId>
          <artifactId>commons-compress</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java</artifactId>
      <version>${protobuf.version}</version>
    </dependency>
    <!-- Flink's own jars hold it. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- The tests ask protoc what a .proto file means. A build that skips them does not fetch it. -->
    <profile>
      <id>protoc</id>
      <activation>
        <property>
          <name>!skipTests</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <phase>process-test-resources</phase>
                <goals>
                  <goal>copy</goal>
                </goals>
                <configuration>
                  <artifactItems>
                    <artifactItem>
                      <groupId>com.google.protobuf</groupId>
                      <artifactId>protoc</artifactId>
                      <version>${protobuf.version}</version>
                      <type>exe</type>
                      <classifier>${protoc.platform}</classifier>
                      <outputDirectory>${project.build.directory}</outputDirectory>
                      <destFileName>protoc</destFileName>
                      <overWrite>true</overWrite>
                    </artifactItem>
                  </artifactItems>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>arm</id>
      <activation>
        <os>
          <arch>aarch64</arch>
        </os>
      </activation>
      <properties>
        <protoc.platform>linux-aarch_64</protoc.platform>
      </properties>
    </profile>
  </profiles>
</project>
