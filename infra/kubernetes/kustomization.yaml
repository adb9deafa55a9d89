# Everything in one namespace, for a trial. In earnest, whoever hosts the agents applies agent/ to a
# cluster that the operator's staff cannot enter. docs/containers.md lists the secrets to create.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hushgrid
resources: [kafka, operator, aggregator, agent]
