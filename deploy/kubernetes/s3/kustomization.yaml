# The same job with its state in the bucket "escape", and in RocksDB. See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
patches:
  - patch: |
      $patch: delete
      apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: escape-state
  # A list is replaced whole, so this names all that the pods need.
  - patch: |
      apiVersion: flink.apache.org/v1beta1
      kind: FlinkDeployment
      metadata:
        name: escape
      spec:
        flinkConfiguration:
          high-availability.storageDir: s3://escape/ha
          execution.checkpointing.dir: s3://escape/checkpoints
          execution.checkpointing.savepoint-dir: s3://escape/savepoints
          state.backend.type: rocksdb
          taskmanager.memory.managed.fraction: "0.2"
        taskManager:
          resource:
            memory: 3584m
        podTemplate:
          spec:
            initContainers: null
            containers:
              - name: flink-main-container
                terminationMessagePolicy: FallbackToLogsOnError
                env:
                  - name: ENABLE_BUILT_IN_PLUGINS
                    value: flink-s3-fs-presto-2.2.1.jar
                # AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, unless the pods get a role in some other way.
                envFrom:
                  - secretRef:
                      name: escape-s3
                      optional: true
                ports:
                  - name: metrics
                    containerPort: 9249
                volumeMounts:
                  - name: kafka
                    mountPath: /etc/escape
                    readOnly: true
            volumes:
              - name: kafka
                secret:
                  secretName: escape-kafka
