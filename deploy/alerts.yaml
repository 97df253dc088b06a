# Prometheus alert rules, for metrics from Flink's Prometheus reporter. Tested by: promtool test rules alerts.test.yaml
groups:
  - name: escape
    rules:
      - alert: EscapeFallingBehind
        expr: sum(flink_taskmanager_job_task_operator_pendingRecords{job_name="Not_Escaping"}) > 100000
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Over 100,000 records wait on the cases topic. Raise the job's parallelism.

      # Lag counts only the records before an open transaction.
      - alert: EscapeBlocked
        expr: max(flink_taskmanager_job_task_operator_escape_blockedSeconds) > 30
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A producer's open transaction hides new cases. Find it with `kafka-transactions.sh describe-producers`.

      # The job restarts whenever a checkpoint times out, and the wait then starts again from zero.
      - alert: EscapeWaitingForRegistry
        expr: |
          max(max_over_time(flink_taskmanager_job_task_operator_escape_registryWaitSeconds[2m]) > 0
            or max_over_time(flink_jobmanager_job_operator_coordinator_enumerator_escape_registryWaitSeconds[2m]) > 0)
        for: 3m
        labels:
          severity: critical
        annotations:
          summary: The schema registry is down, slow or refusing the job, so no case is answered. Flink's logs say which.

      # Here and below, the second half is for a task's first quarter hour: what it counted before its first scrape is no increase.
      - alert: EscapeDeadLetters
        expr: |
          sum by (code) (increase(flink_taskmanager_job_task_operator_escape_code_deadLetters{code!="INTERNAL"}[15m]) > 0
            or (max_over_time(flink_taskmanager_job_task_operator_escape_code_deadLetters{code!="INTERNAL"}[15m]) > 0
              unless flink_taskmanager_job_task_operator_escape_code_deadLetters{code!="INTERNAL"} offset 15m))
        labels:
          severity: info
        annotations:
          summary: "Records are being rejected as {{ $labels.code }}. See `escape dead-letters list`."

      - alert: EscapeInternalError
        expr: |
          sum (increase(flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"}[15m]) > 0
            or (max_over_time(flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"}[15m]) > 0
              unless flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"} offset 15m))
        labels:
          severity: warning
        annotations:
          summary: The job failed on a record. The TaskManager's log has the exception.

      - alert: EscapeRecordsLost
        expr: |
          sum (increase(flink_taskmanager_job_task_operator_escape_recordsRemovedUnread[15m]) > 0
            or (max_over_time(flink_taskmanager_job_task_operator_escape_recordsRemovedUnread[15m]) > 0
              unless flink_taskmanager_job_task_operator_escape_recordsRemovedUnread offset 15m))
        labels:
          severity: critical
        annotations:
          summary: Retention removed cases before the job read them. The JobManager's log has their offsets.

      - alert: EscapeTopicRemade
        expr: |
          sum (increase(flink_taskmanager_job_task_operator_escape_partitionsRemade[15m]) > 0
            or (max_over_time(flink_taskmanager_job_task_operator_escape_partitionsRemade[15m]) > 0
              unless flink_taskmanager_job_task_operator_escape_partitionsRemade offset 15m))
        labels:
          severity: warning
        annotations:
          summary: The cases topic was deleted and recreated. Any unread records of the old topic are gone.

      - alert: EscapePartitionTruncated
        expr: |
          sum (increase(flink_taskmanager_job_task_operator_escape_partitionsTruncated[15m]) > 0
            or (max_over_time(flink_taskmanager_job_task_operator_escape_partitionsTruncated[15m]) > 0
              unless flink_taskmanager_job_task_operator_escape_partitionsTruncated offset 15m))
        labels:
          severity: critical
        annotations:
          summary: A partition of the cases topic lost records, as in an unclean election. The JobManager's log has the offsets.

      - alert: EscapeOutputsMended
        expr: |
          sum (increase(flink_taskmanager_job_task_operator_escape_outputsMended[15m]) > 0
            or (max_over_time(flink_taskmanager_job_task_operator_escape_outputsMended[15m]) > 0
              unless flink_taskmanager_job_task_operator_escape_outputsMended offset 15m))
        labels:
          severity: info
        annotations:
          summary: A transaction expired, and the job wrote its outputs again. Nothing is lost.

      - alert: EscapeOutputsInDoubt
        expr: |
          sum (increase(flink_taskmanager_job_task_operator_escape_outputsInDoubt[15m]) > 0
            or (max_over_time(flink_taskmanager_job_task_operator_escape_outputsInDoubt[15m]) > 0
              unless flink_taskmanager_job_task_operator_escape_outputsInDoubt offset 15m))
        labels:
          severity: critical
        annotations:
          summary: A transaction's outputs were removed before the job could check them. Run `escape audit`.

      # Each restart fails a few, so it must go on.
      - alert: EscapeCheckpointsFailing
        expr: sum(increase(flink_jobmanager_job_numberOfFailedCheckpoints{job_name="Not_Escaping"}[5m])) > 3
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Checkpoints are failing, and results are committed only by those that succeed.

      # A new job has five minutes to get its TaskManagers.
      - alert: EscapeNotCommitting
        expr: absent(sum(increase(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="Not_Escaping"}[3m])) > 0)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The job has completed no checkpoint for over five minutes, so no new results show.
