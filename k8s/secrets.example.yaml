# Not part of the kustomization: fill in a copy outside the repository, or have your secret manager make these.
apiVersion: v1
kind: Secret
metadata:
  name: sozmap
  namespace: sozmap
stringData:
  rabbitmq: amqps://USER:PASSWORD@rabbitmq.example.org:5671/sozmap
  rabbitmq-management: https://USER:PASSWORD@rabbitmq.example.org:15671/sozmap
  mongodb: mongodb://USER:PASSWORD@mongodb.example.org:27017/sozmap?tls=true
  oidc-client-secret: SECRET
---
apiVersion: v1
kind: Secret
metadata:
  name: sozmap-tls
  namespace: sozmap
type: kubernetes.io/tls
stringData:
  tls.crt: PEM CERTIFICATE CHAIN
  tls.key: PEM PRIVATE KEY
