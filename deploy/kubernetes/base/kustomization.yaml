# The job under the Flink Kubernetes Operator, with its state on a shared volume. See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - access.yaml
  - state.yaml
  - flink-deployment.yaml
  - scrape.yaml
  - alerts.yaml
configurations:
  - image-fields.yaml
