# After 'mvn package':
#   docker build -t hushgrid-operator:0.2.0 -f infra/docker/operator.Dockerfile operator/target/quarkus-app
# OR-Tools needs glibc, and unpacks its solvers into /tmp, which must allow them to run.
ARG BASE=eclipse-temurin:17-jre-noble
FROM $BASE
RUN install -d -o 10001 -g 10001 -m 0700 /data
COPY . /app/
USER 10001:10001
ENV QUARKUS_HTTP_HOST=0.0.0.0 HUSHGRID_DATA=/data
EXPOSE 8080
# The solvers allocate outside the heap, so it gets only half of the memory.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/quarkus-run.jar"]
