# Give this after compose.yaml to run on protocol 3. If the stack already runs, follow
# docs/compatibility.md first.
services:
  operator:
    environment:
      HUSHGRID_OPERATOR_PROTOCOL: "3"
