apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: escape
spec:
  selector:
    matchLabels:
      app: escape
      type: flink-native-kubernetes
  podMetricsEndpoints:
    - port: metrics
      interval: 15s
