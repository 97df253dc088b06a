apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: escape
spec:
  image: escape-job:1.3.0
  flinkVersion: v2_2
  serviceAccount: escape
  flinkConfiguration:
    # For upgrades from the last checkpoint, the operator would otherwise choose five minutes, and each result would wait.
    execution.checkpointing.interval: 1s
    # A checkpoint that hangs holds up all results. Flink would wait ten minutes for it.
    execution.checkpointing.timeout: 2min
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
    # With this scheduler the autoscaler rescales in place. It gives the source no more subtasks than partitions.
    jobmanager.scheduler: adaptive
    pipeline.max-parallelism: "240"
    job.autoscaler.enabled: "true"
    job.autoscaler.vertex.max-parallelism: "24"
    job.autoscaler.metrics.window: 5min
    job.autoscaler.restart.time: 1min
    job.autoscaler.catch-up.duration: 10min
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
          image: escape-job:1.3.0
          command: [sh, -c, "chown 9999:9999 /flink-data || true"]
          securityContext:
            runAsUser: 0
          volumeMounts:
            - name: state
              mountPath: /flink-data
      containers:
        - name: flink-main-container
          terminationMessagePolicy: FallbackToLogsOnError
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
      # The stored graph outlives the pods, so it must not hold a password that may be rotated.
      - --reread-credentials
      # A new leader runs the job's main method again. It must wait out a Kafka outage, not fail on it.
      - --skip-checks
