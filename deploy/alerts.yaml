# Prometheus alert rules, for metrics from Flink's Prometheus reporter.
groups:
  - name: escape
    rules:
      - alert: EscapeFallingBehind
        expr: sum(flink_taskmanager_job_task_operator_pendingRecords{job_name="Not_Escaping"}) > 100000
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value }} records wait on the cases topic. Raise the job's parallelism."

      - alert: EscapeDeadLetters
        expr: sum by (code) (increase(flink_taskmanager_job_task_operator_escape_code_deadLetters{code!="INTERNAL"}[15m])) > 0
        labels:
          severity: info
        annotations:
          summary: "Records are being rejected as {{ $labels.code }}. See `escape dead-letters list`."

      - alert: EscapeInternalError
        expr: sum(increase(flink_taskmanager_job_task_operator_escape_code_deadLetters{code="INTERNAL"}[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: The job failed on a record. The TaskManager's log has the exception.

      - alert: EscapeCheckpointsFailing
        expr: increase(flink_jobmanager_job_numberOfFailedCheckpoints{job_name="Not_Escaping"}[5m]) > 3
        labels:
          severity: warning
        annotations:
          summary: Checkpoints are failing, and results are committed only by those that succeed.

      # Five minutes leaves ten before a pending transaction expires.
      - alert: EscapeNotCommitting
        expr: |
          increase(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="Not_Escaping"}[5m]) == 0
            or absent_over_time(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="Not_Escaping"}[5m])
        labels:
          severity: critical
        annotations:
          summary: No checkpoint for five minutes. If the outage passes fifteen, run `escape audit` afterwards.
