package io.hushgrid.operator.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.operator.run.RoundTimeout.Due;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.RollCall;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RoundTimeoutTest {
  private final RoundTimeout timeout = new RoundTimeout(Duration.ofSeconds(40));

  @Test
  void theDeadlineCountsFromWhenThisProcessFirstLooks() {
    assertThat(due(1000)).isEqualTo(Due.NOTHING);
    assertThat(due(1039)).isEqualTo(Due.NOTHING);
    assertThat(due(1040)).isEqualTo(Due.ROLL_CALL);
  }

  @Test
  void membersAreGoneOnlyOnceRollCallsAgreeAndTheyWereAskedAgain() {
    call(1, "07");
    assertThat(due(0)).isEqualTo(Due.NOTHING);
    assertThat(due(10)).isEqualTo(Due.ROLL_CALL);
    call(2, "04");
    assertThat(due(10)).isEqualTo(Due.NOTHING);
    assertThat(timeout.nextCall(1).resend()).isEqualTo(Bytes.EMPTY);
    call(3, "04");
    assertThat(due(10)).isEqualTo(Due.ROLL_CALL);
    assertThat(timeout.nextCall(1)).isEqualTo(new RollCall(1, 4, Bytes.fromHex("04")));
    call(4, "04");
    assertThat(due(0)).isEqualTo(Due.NOTHING);
    assertThat(due(10)).isEqualTo(Due.ROLL_CALL);
    assertThat(timeout.nextCall(1).resend()).isEqualTo(Bytes.EMPTY);
    call(5, "04");
    assertThat(due(10)).isEqualTo(Due.SEAL_AGAIN);
    assertThat(timeout.missing().stream()).containsExactly(2);
  }

  @Test
  void aRepeatedAnswerToOneRollCallIsNotASecondOpinion() {
    call(1, "04");
    assertThatThrownBy(() -> timeout.heard(new Missing(1, Bytes.fromHex("04"))))
        .isInstanceOf(Rejection.class);
    assertThat(due(0)).isEqualTo(Due.NOTHING);
  }

  @Test
  void aSilentAggregatorEndsTheWait() {
    timeout.called(new RollCall(1, 1, Bytes.EMPTY), true);
    assertThat(due(0)).isEqualTo(Due.NOTHING);
    assertThat(due(800)).isEqualTo(Due.GIVE_UP);
  }

  private void call(int attempt, String missing) {
    timeout.called(new RollCall(1, attempt, Bytes.EMPTY), true);
    timeout.heard(new Missing(attempt, Bytes.fromHex(missing)));
  }

  private Due due(int second) {
    return timeout.due(Instant.ofEpochSecond(second));
  }
}
