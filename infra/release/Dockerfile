# In the unpacked release archive, for each of operator, agent, aggregator and cli:
#   docker build -t hushgrid-operator:0.2.0 --target operator -f infra/docker/Dockerfile .
ARG BASE=eclipse-temurin:17-jre-noble
FROM $BASE AS libraries
# A new volume takes its owner from the directory that it is first mounted on.
RUN install -d -o 10001 -g 10001 -m 0700 /data && install -d -o 10001 -g 10001 \
    /site /site/authority /site/operator /site/aggregator /site/agents /site/public /site/fleet
COPY lib /app/lib/
USER 10001:10001

FROM libraries AS cli
COPY hushgrid.jar /app/
WORKDIR /site
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-jar", "/app/hushgrid.jar"]

FROM libraries AS operator
COPY services/operator /app/services/operator/
ENV QUARKUS_HTTP_HOST=0.0.0.0 HUSHGRID_DATA=/data
EXPOSE 8080
# The solvers allocate outside the heap, so it gets only half of the memory.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/services/operator/quarkus-run.jar"]

FROM libraries AS agent
COPY services/agent /app/services/agent/
ENV QUARKUS_HTTP_HOST=0.0.0.0 HUSHGRID_DATA=/data
EXPOSE 8081
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/services/agent/quarkus-run.jar"]

FROM libraries AS aggregator
COPY services/aggregator /app/services/aggregator/
ENV QUARKUS_HTTP_HOST=0.0.0.0 HUSHGRID_DATA=/data
EXPOSE 8082
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/services/aggregator/quarkus-run.jar"]
