apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: escape-state
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 10Gi
