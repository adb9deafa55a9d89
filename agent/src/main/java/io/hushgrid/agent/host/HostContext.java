package io.hushgrid.agent.host;

import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.Map;

/** What every run of one host shares. Agents are found by their public keys. */
record HostContext(
    Map<Bytes, HostedAgent> agents,
    Trust trust,
    AgentPolicy policy,
    DeviceSource devices,
    Vault vault,
    Listener listener,
    InstantSource clock,
    SecureRandom random,
    Workers workers) {}
