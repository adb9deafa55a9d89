package io.hushgrid.aggregator.sum;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirstReleaseFormatsTest {
  /** Each value must also be written back to the byte, for an instance that is not yet upgraded. */
  private static <T> List<T> read(Format<T> format, String place, String keyPrefix) {
    List<T> values = new ArrayList<>();
    for (FirstReleaseState stored : FirstReleaseState.in(place)) {
      if (stored.key().startsWith(keyPrefix)) {
        T value = format.read(stored.value());
        assertThat(format.write(value)).isEqualTo(stored.value());
        values.add(value);
      }
    }
    return values;
  }

  @Test
  void noticesOfEveryKindAreRead() {
    assertThat(read(Notice.FORMAT, "notice", ""))
        .extracting(Notice::event)
        .hasExactlyElementsOfTypes(
            Notice.Members.class,
            Notice.Open.class,
            Notice.Call.class,
            Notice.Open.class,
            Notice.End.class);
  }

  @Test
  void reportsOfEveryKindAreRead() {
    assertThat(read(Report.FORMAT, "report", ""))
        .extracting(Report::finding)
        .hasExactlyElementsOfTypes(
            Report.Absent.class, Report.Subtotal.class, Report.TwoShares.class, Report.Ended.class);
  }

  @Test
  void theStoresShowOneOfThreeMembersCountedAndOneEarlyShare() {
    assertThat(read(RunHead.FORMAT, "relay", "run/").get(0).sealing().members()).isEqualTo(3);
    assertThat(read(PartitionRound.FORMAT, "partition", "run/").get(0).counted()).isEqualTo(1);
    assertThat(read(MemberState.FORMAT, "partition", "seat/"))
        .extracting(MemberState::round)
        .containsExactly(1, 0, 0);
    assertThat(read(SignedShare.FORMAT, "partition", "early/").get(0).share().round()).isEqualTo(2);
    assertThat(read(FleetRound.FORMAT, "fleet", "run/").get(0).roll().missing().hex())
        .isEqualTo("06");
  }
}
