# From the root of the checkout: docker build -f docker/Dockerfile -t rankstream .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn -B -ntp -Dquick -Dmaven.test.skip -pl streams-app -am package

# Ubuntu, not Alpine: the native libraries of RocksDB and the compression codecs are surest on glibc.
FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin rankstream && install -d -o rankstream /data
COPY --from=build /source/streams-app/target/rankstream.jar /opt/rankstream/rankstream.jar
COPY docker/healthcheck /opt/rankstream/healthcheck
USER 10001
WORKDIR /data
VOLUME /data

# On this address it will not start without RANKSTREAM_HTTP_TOKEN.
ENV RANKSTREAM_HTTP_HOST=0.0.0.0
ENV RANKSTREAM_DATA_DIR=/data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m CMD ["bash", "/opt/rankstream/healthcheck"]

# Half of the container's memory goes to the heap, which leaves the rest for RocksDB.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/rankstream/rankstream.jar"]
CMD ["serve"]
