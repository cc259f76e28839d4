# Scales on messages waiting or in hand. Only the http protocol counts both.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: rabbitmq
spec:
  secretTargetRef:
    - { parameter: host, name: sozmap, key: rabbitmq-management }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: denoising
spec:
  scaleTargetRef: { name: denoising }
  pollingInterval: 15
  minReplicaCount: 1
  maxReplicaCount: 8
  triggers:
    - type: rabbitmq
      metadata: { protocol: http, queueName: denoising, mode: QueueLength, value: "50" }
      authenticationRef: { name: rabbitmq }
    - type: rabbitmq
      metadata: { protocol: http, queueName: denoising-live, mode: QueueLength, value: "4" }
      authenticationRef: { name: rabbitmq }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: detection
spec:
  scaleTargetRef: { name: detection }
  pollingInterval: 15
  minReplicaCount: 1
  maxReplicaCount: 24
  triggers:
    - type: rabbitmq
      metadata: { protocol: http, queueName: detection, mode: QueueLength, value: "50" }
      authenticationRef: { name: rabbitmq }
    - type: rabbitmq
      metadata: { protocol: http, queueName: detection-live, mode: QueueLength, value: "4" }
      authenticationRef: { name: rabbitmq }
