# After `mvn package`, from the top of the checkout:
#   docker build -f deploy/Dockerfile -t escape-job:1.3.0 job/flink/target
# A jar that is copied beside the job's, such as a login module's, is on the job's class path.
FROM flink:2.2.1-java17

# A new volume mounted here takes this owner, so that Flink may write to it.
USER root
RUN mkdir -p /flink-data /opt/flink/usrlib && chown flink:flink /flink-data
USER flink

COPY --chown=flink:flink escape-job.jar /opt/flink/usrlib/escape-job.jar
