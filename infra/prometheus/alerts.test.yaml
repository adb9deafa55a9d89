# promtool test rules alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: redelivery is harmless, and a false signature is not
    interval: 1m
    input_series:
      - {series: 'hushgrid_rejected_records_total{reason="duplicate"}', values: 0+5x10}
      - {series: 'hushgrid_rejected_records_total{reason="bad-signature"}', values: 0 0 0 1x7}
    alert_rule_test:
      - {eval_time: 2m, alertname: HushgridRecordsRejected}
      - eval_time: 5m
        alertname: HushgridRecordsRejected
        exp_alerts:
          - exp_labels: {severity: warning, reason: bad-signature}
            exp_annotations:
              summary: Records are set aside as bad-signature. A client has wrong keys, or is forging records.
  - name: a host is alerted only while no run gives it a plan
    interval: 1m
    input_series:
      - {series: 'hushgrid_agent_outcomes_total{outcome="no-plan"}', values: 0 0 40x10}
      - {series: 'hushgrid_agent_outcomes_total{outcome="adopted"}', values: 0x6 40x5}
    alert_rule_test:
      - eval_time: 5m
        alertname: HushgridAgentsGetNoPlan
        exp_alerts:
          - exp_labels: {severity: warning, outcome: no-plan}
            exp_annotations:
              summary: No run of the last hour gave the agents of this host a plan.
      - {eval_time: 10m, alertname: HushgridAgentsGetNoPlan}
  - name: one period past a limit alerts, and one period off the plan does not
    interval: 15m
    input_series:
      - {series: hushgrid_delivery_overload_kw, values: 0 22 0}
      - {series: hushgrid_delivery_kw, values: 100 222 100}
      - {series: hushgrid_delivery_planned_kw, values: 100 100 100}
    alert_rule_test:
      - {eval_time: 1m, alertname: HushgridLimitPassed}
      - {eval_time: 16m, alertname: HushgridFleetOffPlan}
      - eval_time: 16m
        alertname: HushgridLimitPassed
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: What the fleet drew took a flow 22 kW past its limit. /api/deliveries names the node.
  - name: a group that was left out is named
    interval: 1m
    input_series:
      - {series: 'hushgrid_group_left_out{group="7",reason="impossible"}', values: 1x3}
    alert_rule_test:
      - eval_time: 2m
        alertname: HushgridGroupLeftOut
        exp_alerts:
          - exp_labels: {severity: warning, group: "7", reason: impossible}
            exp_annotations:
              summary: "The last run went on without group 7 (impossible). 'hushgrid keys list' shows its blocks."
  - name: a missing pool is named until it is back, and gateways only if they refuse
    interval: 1m
    input_series:
      - {series: 'hushgrid_members_missing{reason="none"}', values: 0x5}
      - {series: 'hushgrid_members_missing{pool="north",reason="absent"}', values: 1 1 stale}
      - {series: 'hushgrid_members_missing{reason="absent"}', values: 10x5}
      - {series: 'hushgrid_members_missing{reason="refused"}', values: _ _ _ 20x2}
    alert_rule_test:
      - eval_time: 1m
        alertname: HushgridPoolMissing
        exp_alerts:
          - exp_labels: {severity: warning, pool: north, reason: absent}
            exp_annotations:
              summary: The last run went on without pool north (absent). Its households keep their last schedules. Call its host.
      - {eval_time: 3m, alertname: HushgridPoolMissing}
      - {eval_time: 1m, alertname: HushgridGatewaysRefuse}
      - eval_time: 4m
        alertname: HushgridGatewaysRefuse
        exp_alerts:
          - exp_labels: {severity: warning, reason: refused}
            exp_annotations:
              summary: 20 gateways took no part in the last run, because their blocks refused it. The dashboard names the rule.
  - name: searches that keep running out of time are alerted, and one is not
    interval: 5m
    input_series:
      - {series: 'hushgrid_search_stops_total{reason="gap-closed"}', values: 0+1x24}
      - {series: 'hushgrid_search_stops_total{reason="time-limit"}', values: 0 1x11 2+1x11}
    alert_rule_test:
      - {eval_time: 55m, alertname: HushgridSearchCutShort}
      - eval_time: 110m
        alertname: HushgridSearchCutShort
        exp_alerts:
          - exp_labels: {severity: warning, reason: time-limit}
            exp_annotations:
              summary: Searches keep stopping at their time-limit, so plans may cost more than they need to.
  - name: agents that lost their block are alerted at once
    interval: 1m
    input_series:
      - {series: hushgrid_agents_uncertified, values: 0 10}
    alert_rule_test:
      - {eval_time: 0m, alertname: HushgridUncertifiedAgentsDraw}
      - eval_time: 1m
        alertname: HushgridUncertifiedAgentsDraw
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "10 agents of revoked or expired blocks still draw outside the plan. The dashboard names the blocks; re-form or renew them."
  - name: a run with no verdict is alerted until it has one, and not while a restart reads the verdicts
    interval: 1m
    input_series:
      - {series: 'hushgrid_audit_problems{problem="overdue"}', values: 9 0 0 2x9 0x3}
      - {series: 'hushgrid_audit_problems{problem="fails"}', values: 0x12 1x3}
    alert_rule_test:
      - {eval_time: 0m, alertname: HushgridRunHasNoVerdict}
      - eval_time: 10m
        alertname: HushgridRunHasNoVerdict
        exp_alerts:
          - exp_labels: {severity: warning, problem: overdue}
            exp_annotations:
              summary: "Runs of the last day with no auditor's verdict: 2. Check the auditor's log. The dashboard links to the latest."
      - {eval_time: 10m, alertname: HushgridAuditFails}
      - {eval_time: 14m, alertname: HushgridRunHasNoVerdict}
      - eval_time: 14m
        alertname: HushgridAuditFails
        exp_alerts:
          - exp_labels: {severity: critical, problem: fails}
            exp_annotations:
              summary: An auditor does not vouch for a run of the last day (fails). The dashboard has its verdict.
  - name: a host hears of its pool's first refusal, and of the warnings that cost plans
    interval: 1m
    input_series:
      - {series: 'hushgrid_agent_pool_refusals_total{pool="north",reason="over-ceiling"}', values: _x10 1x60}
      - {series: 'hushgrid_agent_events_refused_total', values: 0x10 3x60}
      - {series: 'hushgrid_agent_pool_warning{pool="north",warning="near-most-kw"}', values: 1x70}
      - {series: 'hushgrid_agent_pool_warning{pool="north",warning="under-50"}', values: 1x70}
      - {series: 'hushgrid_agent_pool_warning{pool="south",warning="no-certificate"}', values: 1x20 0x50}
    alert_rule_test:
      - eval_time: 15m
        alertname: HushgridPoolRefuses
        exp_alerts:
          - exp_labels: {severity: critical, pool: north, reason: over-ceiling}
            exp_annotations:
              summary: Pool north refused a run (over-ceiling), so its households keep their last schedules.
      - eval_time: 15m
        alertname: HushgridHouseholdEventsRefused
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Records of the host's own events topic changed nothing. Its refusals topic says which and why.
      - eval_time: 15m
        alertname: HushgridPoolCannotTakePart
        exp_alerts:
          - exp_labels: {severity: critical, pool: south, warning: no-certificate}
            exp_annotations:
              summary: Households of pool south get no plan (no-certificate). GET /api/pools says what to do.
      - eval_time: 15m
        alertname: HushgridPoolNearCeiling
        exp_alerts:
          - exp_labels: {severity: warning, pool: north, warning: near-most-kw}
            exp_annotations:
              summary: Pool north is at 90% of a ceiling or more (near-most-kw). Have it certified for more.
      - {eval_time: 60m, alertname: HushgridPoolRefuses}
      - {eval_time: 60m, alertname: HushgridHouseholdEventsRefused}
      - {eval_time: 60m, alertname: HushgridPoolCannotTakePart}
  - name: a disk that fills is named in time, and one that holds steady is not
    interval: 5m
    input_series:
      - {series: 'kubelet_volume_stats_available_bytes{persistentvolumeclaim="data-hushgrid-nodes-0"}', values: 60-1x24}
      - {series: 'kubelet_volume_stats_available_bytes{persistentvolumeclaim="data-hushgrid-nodes-1"}', values: 20x24}
      - {series: 'kubelet_volume_stats_capacity_bytes{persistentvolumeclaim="data-hushgrid-nodes-0"}', values: 100x24}
      - {series: 'kubelet_volume_stats_capacity_bytes{persistentvolumeclaim="data-hushgrid-nodes-1"}', values: 100x24}
    alert_rule_test:
      - eval_time: 90m
        alertname: HushgridKafkaDiskFills
        exp_alerts:
          - exp_labels: {severity: critical, persistentvolumeclaim: data-hushgrid-nodes-0}
            exp_annotations:
              summary: "data-hushgrid-nodes-0 will be nine tenths full within six hours. Enlarge it, or lower the topics' retention.bytes."
