# After `mvn package`, from the top of the checkout:
#   docker build -f deploy/Dockerfile -t escape-job:1.0.0 job/flink/target
FROM flink:2.2.1-java17

# A new volume mounted here takes this owner, so that Flink may write to it.
RUN mkdir -p /flink-data /opt/flink/usrlib && chown flink:flink /flink-data

COPY --chown=flink:flink escape-job.jar /opt/flink/usrlib/escape-job.jar
