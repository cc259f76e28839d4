# A drained node takes one replica of a service at a time. Work in a single replica's hand finishes or is redelivered.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: ingestion
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: ingestion }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: denoising
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: denoising }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: detection
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: detection }
