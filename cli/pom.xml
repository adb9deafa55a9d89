<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hushgrid</groupId>
    <artifactId>hushgrid-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>hushgrid-cli</artifactId>
  <description>The commands, and the release archive.</description>

  <dependencies>
    <dependency>
      <groupId>io.hushgrid</groupId>
      <artifactId>hushgrid-bench</artifactId>
    </dependency>
    <dependency>
      <groupId>io.hushgrid</groupId>
      <artifactId>hushgrid-local</artifactId>
    </dependency>
    <dependency>
      <groupId>io.hushgrid</groupId>
      <artifactId>hushgrid-problems</artifactId>
    </dependency>
    <dependency>
      <groupId>io.hushgrid</groupId>
      <artifactId>hushgrid-auditor</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>2.0.17</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>hushgrid</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>io.hushgrid.cli.Hushgrid</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
              <!-- Named as Quarkus names them, so that the release holds each library once. -->
              <classpathLayoutType>custom</classpathLayoutType>
              <customClasspathLayout>$${artifact.groupId}.$${artifact.artifactId}-$${artifact.baseVersion}$${dashClassifier?}.$${artifact.extension}</customClasspathLayout>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <prependGroupId>true</prependGroupId>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>services</id>
      <activation><property><name>!lean</name></property></activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <exportAntProperties>true</exportAntProperties>
                  <target>
                    <!-- The archive is named for the solvers that it holds, which need not be this machine's. -->
                    <loadresource property="native.platform">
                      <string value="${ortools.native}"/>
                      <filterchain><replacestring from="ortools-" to=""/></filterchain>
                    </loadresource>
                    <mkdir dir="${project.build.directory}/release/lib"/>
                    <mkdir dir="${project.build.directory}/release/services/operator/lib"/>
                    <symlink link="${project.build.directory}/release/services/operator/lib/main" resource="../../../lib" overwrite="true"/>
                    <mkdir dir="${project.build.directory}/release/services/agent/lib"/>
                    <symlink link="${project.build.directory}/release/services/agent/lib/main" resource="../../../lib" overwrite="true"/>
                    <mkdir dir="${project.build.directory}/release/services/aggregator/lib"/>
                    <symlink link="${project.build.directory}/release/services/aggregator/lib/main" resource="../../../lib" overwrite="true"/>
                  </target>
                </configuration>
              </execution>
              <!-- For scripts that know the archive by this name, or as the only target/hushgrid-*.tar.gz. -->
              <execution>
                <id>name-without-platform</id>
                <phase>package</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <skip>${assembly.skipAssembly}</skip>
                  <target>
                    <symlink link="${project.build.directory}/hushgrid-${project.version}.tar.gz" resource="dist/hushgrid-${project.version}-${native.platform}.tar.gz" overwrite="true"/>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals><goal>single</goal></goals>
                <configuration>
                  <descriptors><descriptor>src/release/assembly.xml</descriptor></descriptors>
                  <outputDirectory>${project.build.directory}/dist</outputDirectory>
                  <finalName>hushgrid-${project.version}-${native.platform}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
