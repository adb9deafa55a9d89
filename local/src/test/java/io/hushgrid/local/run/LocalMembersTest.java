package io.hushgrid.local.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Horizon;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class LocalMembersTest {
  private static final Horizon DAY =
      new Horizon(Instant.EPOCH, Duration.ofHours(1), 12, ZoneOffset.UTC);

  @Test
  void theCeilingOfASmallPoolSaysNothingOfItsPower() {
    SecureRandom random = new SecureRandom();
    Authority authority = new Authority(SigningKey.generate(random));

    LocalMembers members =
        new LocalMembers(
            List.of(alone("slow", 2), alone("fast", 150)),
            RunConditions.of(DAY),
            Protocol.V3,
            authority,
            500,
            random);

    assertThat(members.blocks)
        .extracting(Certificate::pool)
        .containsExactly(new Ceilings(1, 16_384), new Ceilings(1, 16_384));
  }

  private static Household alone(String id, double kw) {
    return new Household(
        id, List.of(new Ev("car", DAY.start(), DAY.end(), 4 * kw, kw, null, null)), "", id);
  }
}
