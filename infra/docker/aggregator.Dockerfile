# After 'mvn package':
#   docker build -t hushgrid-aggregator:0.2.0 -f infra/docker/aggregator.Dockerfile aggregator/target/quarkus-app
ARG BASE=eclipse-temurin:17-jre-noble
FROM $BASE
RUN install -d -o 10001 -g 10001 -m 0700 /data
COPY . /app/
USER 10001:10001
ENV QUARKUS_HTTP_HOST=0.0.0.0 HUSHGRID_DATA=/data
EXPOSE 8082
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/quarkus-run.jar"]
