package io.hushgrid.agent.host;

import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Method;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** What every run of one host shares. Members are found by their public keys. */
record HostContext(
    Map<Bytes, HostedMember> members,
    Trust trust,
    AgentPolicy policy,
    DeviceSource devices,
    Vault vault,
    ConfirmedTotals confirmed,
    Listener listener,
    InstantSource clock,
    SecureRandom random,
    Workers workers) {
  /** The ids of the households that some members answer for. */
  List<String> agentIds(Collection<HostedMember> some) {
    return some.stream().flatMap(member -> member.agentIds(devices).stream()).toList();
  }

  RunConditions conditionsOf(RunState run) {
    RunConditions conditions =
        RunConditions.of(run.announcement().grid(), run.announcement().terms(), policy.stayStep());
    return policy.methods().contains(Method.CHAIN) ? conditions : conditions.withoutChain();
  }
}
