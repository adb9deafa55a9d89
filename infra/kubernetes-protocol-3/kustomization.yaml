# The deployment of ../kubernetes on protocol 3. If it already runs, follow docs/compatibility.md first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hushgrid
resources: [../kubernetes]
configMapGenerator:
  - name: hushgrid-operator-settings
    namespace: hushgrid
    behavior: merge
    literals: [HUSHGRID_OPERATOR_PROTOCOL=3]
