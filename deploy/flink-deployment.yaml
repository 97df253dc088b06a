# For the Flink Kubernetes Operator. Push the image of deploy/Dockerfile where your cluster can pull it, and create:
#   the Secret escape-kafka:  kubectl create secret generic escape-kafka --from-file=client.properties
#   the claim escape-state:   a ReadWriteMany volume (or point the three folders below at s3://, and drop the volume)
# client.properties holds bootstrap.servers and the credentials, so that neither shows among the job's arguments.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: escape
spec:
  image: escape-job:1.2.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    # The operator would name the job after this resource, and the alert rules look for this name.
    pipeline.name: Not Escaping
    high-availability.type: kubernetes
    high-availability.storageDir: file:///flink-data/ha
    execution.checkpointing.dir: file:///flink-data/checkpoints
    execution.checkpointing.savepoint-dir: file:///flink-data/savepoints
    taskmanager.numberOfTaskSlots: "2"
    # For 64 MiB records, each slot needs 256 MiB of direct memory and 512 MiB of heap. Only RocksDB uses managed memory.
    taskmanager.memory.task.off-heap.size: 512m
    taskmanager.memory.managed.fraction: "0.1"
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  jobManager:
    replicas: 2
    resource:
      cpu: 1
      memory: 1536m
  taskManager:
    resource:
      cpu: 2
      memory: 3072m
  podTemplate:
    spec:
      # Most ReadWriteMany volumes ignore fsGroup. Where root may not do this, give the volume to user 9999 yourself.
      initContainers:
        - name: own-state
          image: escape-job:1.2.0
          command: [sh, -c, "chown 9999:9999 /flink-data || true"]
          securityContext:
            runAsUser: 0
          volumeMounts:
            - name: state
              mountPath: /flink-data
      containers:
        - name: flink-main-container
          env:
            # For s3:// folders. The image's opt/ has the plugins of other stores.
            - name: ENABLE_BUILT_IN_PLUGINS
              value: flink-s3-fs-presto-2.2.1.jar
          ports:
            - name: metrics
              containerPort: 9249
          volumeMounts:
            - name: state
              mountPath: /flink-data
            - name: kafka
              mountPath: /etc/escape
              readOnly: true
      volumes:
        - name: state
          persistentVolumeClaim:
            claimName: escape-state
        - name: kafka
          secret:
            secretName: escape-kafka
  job:
    jarURI: local:///opt/flink/usrlib/escape-job.jar
    entryClass: notescaping.job.EscapeJob
    parallelism: 2
    upgradeMode: savepoint
    args:
      - --kafka-config
      - /etc/escape/client.properties
      # A new leader runs the job's main method again. It must wait out a Kafka outage, not fail on it.
      - --skip-checks
