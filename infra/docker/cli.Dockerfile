# The commands that set up and audit a deployment. After 'mvn package':
#   docker build -t hushgrid-cli:0.2.0 -f infra/docker/cli.Dockerfile cli/target
ARG BASE=eclipse-temurin:17-jre-noble
FROM $BASE
# A new volume takes its owner from the directory that it is first mounted on.
RUN install -d -o 10001 -g 10001 /site /site/authority /site/operator /site/aggregator \
    /site/agents /site/public /site/fleet
COPY lib /app/lib/
COPY hushgrid.jar /app/
USER 10001:10001
WORKDIR /site
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-jar", "/app/hushgrid.jar"]
