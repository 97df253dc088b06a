# The groups of deploy/alerts.yaml, indented. Kustomize can't include that file, so a test keeps the two equal.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: escape
spec:
  groups:
    - name: escape
      rules:
        # Each streaming job. An upgrade changes its id, but not its Kafka and group.
        - record: escape:job
          expr: |
            max by (namespace, kafka, group, job_name, job_id) (
              flink_jobmanager_job_operator_coordinator_enumerator_escape_kafka_group_info)

        # A job that is cut off from Kafka still completes checkpoints, and one that completes none still repeats its offsets.
        - record: escape:job:committing
          expr: |
            escape:job
              and on (namespace, job_id) increase(flink_jobmanager_job_numberOfCompletedCheckpoints[3m]) > 0
              and on (namespace, job_id) increase(flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded[3m]) > 0
              unless on (namespace, job_id) (increase(flink_taskmanager_job_task_operator_KafkaSourceReader_commitsFailed[3m]) > 0
                unless increase(flink_taskmanager_job_task_operator_KafkaSourceReader_commitsSucceeded[3m]) > 0)

        - alert: EscapeFallingBehind
          expr: |
            sum by (namespace, job_name, job_id) (flink_taskmanager_job_task_operator_pendingRecords) > 100000
              and on (namespace, job_id) escape:job
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): Over 100,000 records wait on the cases topic. Raise the job's parallelism, or its autoscaler's limit."

        # Lag counts only the records before an open transaction.
        - alert: EscapeBlocked
          expr: max by (namespace, job_name, job_id) (flink_taskmanager_job_task_operator_escape_blockedSeconds) > 30
          for: 5m
          labels:
            severity: warning
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): A producer's open transaction hides new cases. Find it with `kafka-transactions.sh describe-producers`."

        # The job restarts whenever a checkpoint times out, and the wait then starts again from zero.
        - alert: EscapeWaitingForRegistry
          expr: |
            max by (namespace, job_name, job_id) (
              max_over_time(flink_taskmanager_job_task_operator_escape_registryWaitSeconds[2m]) > 0
              or max_over_time(flink_jobmanager_job_operator_coordinator_enumerator_escape_registryWaitSeconds[2m]) > 0)
          for: 3m
          labels:
            severity: critical
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): The schema registry is down, slow or refusing the job, so no case is answered. Flink's logs say which."

        # Here and below, the second half is for a task's first quarter hour: what it counted before its first scrape is no increase.
        - alert: EscapeDeadLetters
          expr: |
            sum by (namespace, job_name, job_id, code) (
              increase(flink_taskmanager_job_task_operator_escape_code_deadLetters{code!="INTERNAL"}[15m]) > 0
              or (max_over_time(flink_taskmanager_job_task_operator_escape_code_deadLetters{code!="INTERNAL"}[15m]) > 0
                unless flink_taskmanager_job_task_operator_escape_code_deadLetters{code!="INTERNAL"} offset 15m))
          labels:
            severity: info
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): Records are being rejected as {{ $labels.code }}. See `escape dead-letters list`."

        - alert: EscapeInternalError
          expr: |
            sum by (namespace, job_name, job_id) (
              increase(flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"}[15m]) > 0
              or (max_over_time(flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"}[15m]) > 0
                unless flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"} offset 15m))
          labels:
            severity: warning
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): The job failed on a record. The TaskManager's log has the exception."

        - alert: EscapeRecordsLost
          expr: |
            sum by (namespace, job_name, job_id) (
              increase(flink_taskmanager_job_task_operator_escape_recordsRemovedUnread[15m]) > 0
              or (max_over_time(flink_taskmanager_job_task_operator_escape_recordsRemovedUnread[15m]) > 0
                unless flink_taskmanager_job_task_operator_escape_recordsRemovedUnread offset 15m))
          labels:
            severity: critical
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): Retention removed cases before the job read them. The JobManager's log has their offsets."

        - alert: EscapeTopicRemade
          expr: |
            sum by (namespace, job_name, job_id) (
              increase(flink_taskmanager_job_task_operator_escape_partitionsRemade[15m]) > 0
              or (max_over_time(flink_taskmanager_job_task_operator_escape_partitionsRemade[15m]) > 0
                unless flink_taskmanager_job_task_operator_escape_partitionsRemade offset 15m))
          labels:
            severity: warning
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): The cases topic was deleted and recreated. Any unread records of the old topic are gone."

        - alert: EscapePartitionTruncated
          expr: |
            sum by (namespace, job_name, job_id) (
              increase(flink_taskmanager_job_task_operator_escape_partitionsTruncated[15m]) > 0
              or (max_over_time(flink_taskmanager_job_task_operator_escape_partitionsTruncated[15m]) > 0
                unless flink_taskmanager_job_task_operator_escape_partitionsTruncated offset 15m))
          labels:
            severity: critical
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): A partition of the cases topic lost records, as in an unclean election. The JobManager's log has the offsets."

        - alert: EscapeOutputsMended
          expr: |
            sum by (namespace, job_name, job_id) (
              increase(flink_taskmanager_job_task_operator_escape_outputsMended[15m]) > 0
              or (max_over_time(flink_taskmanager_job_task_operator_escape_outputsMended[15m]) > 0
                unless flink_taskmanager_job_task_operator_escape_outputsMended offset 15m))
          labels:
            severity: info
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): A transaction expired, and the job wrote its outputs again. Nothing is lost."

        - alert: EscapeOutputsInDoubt
          expr: |
            sum by (namespace, job_name, job_id) (
              increase(flink_taskmanager_job_task_operator_escape_outputsInDoubt[15m]) > 0
              or (max_over_time(flink_taskmanager_job_task_operator_escape_outputsInDoubt[15m]) > 0
                unless flink_taskmanager_job_task_operator_escape_outputsInDoubt offset 15m))
          labels:
            severity: critical
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): A transaction's outputs were removed before the job could check them. Run `escape audit`."

        # A job that waits for its TaskManagers fails some too, so it must go on.
        - alert: EscapeCheckpointsFailing
          expr: |
            sum by (namespace, job_name, job_id) (increase(flink_jobmanager_job_numberOfFailedCheckpoints[2m])) > 0
              and on (namespace, job_id) escape:job
          for: 7m
          labels:
            severity: warning
          annotations:
            summary: "{{ $labels.job_name }} ({{ $labels.job_id }}): Checkpoints are failing, and results are committed only by those that succeed."

        # A new job has five minutes to get its TaskManagers. One that is gone for good is forgotten after a day.
        - alert: EscapeNotCommitting
          expr: |
            max by (namespace, kafka, group, job_name) (max_over_time(escape:job[1d]))
              unless on (namespace, kafka, group) escape:job:committing
              or absent_over_time(escape:job[1d])
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: "The job {{ $labels.job_name }} of the group {{ $labels.group }} has committed nothing to Kafka at {{ $labels.kafka }} for over five minutes. Run `escape status`."
