apiVersion: v1
kind: ServiceAccount
metadata:
  name: escape
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: escape
rules:
  # The leader's lease, and the pointers to the job's graph and checkpoints.
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
  # The leader starts and ends the TaskManagers.
  - apiGroups: [""]
    resources: [pods]
    verbs: [list, watch, create, delete]
  # It makes the JobManagers' Deployment their owner.
  - apiGroups: [apps]
    resources: [deployments]
    verbs: [get]
  - apiGroups: [apps]
    resources: [deployments/finalizers]
    verbs: [update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: escape
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: escape
subjects:
  - kind: ServiceAccount
    name: escape
