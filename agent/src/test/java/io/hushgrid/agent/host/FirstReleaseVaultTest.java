package io.hushgrid.agent.host;

import static io.hushgrid.agent.host.FirstReleaseData.HORIZON;
import static io.hushgrid.agent.host.FirstReleaseData.NOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirstReleaseVaultTest {
  private final Vault vault = FirstReleaseData.copyOf("vault");
  private final List<RunLedger.Entry> runs =
      RunLedger.FORMAT.read(vault, "ledger").orElseThrow().runs();
  private final RunLedger.Entry open = runs.get(2);
  private final String batch = RunLedger.prefixOf(open.announcement()) + 0;

  @Test
  void theLedgerHasTheAdoptedRunTheRefusedOneAndTheOpenOne() {
    assertThat(runs).extracting(RunLedger.Entry::admitted).containsExactly(true, false, true);
    assertThat(runs).extracting(RunLedger.Entry::closed).containsExactly(true, true, false);
    assertThat(runs.get(1).refusal().reason()).isEqualTo("method-not-allowed");
    assertThat(open.asked().round()).isEqualTo(1);
    assertThat(open.keepUntil()).isEqualTo(NOW.plusSeconds(3600));
  }

  @Test
  void theOpenRunKeepsItsKeysItsDevicesAndWhatWasAnswered() {
    List<FrozenMembers.Frozen> agents =
        FrozenMembers.ENROLMENT.read(vault, batch).orElseThrow().agents();
    assertThat(agents).extracting(agent -> agent.runSecret().length()).containsExactly(32, 32, 32);
    List<Device> devices =
        List.of(
            new Flexible("pump", new double[3], new double[] {2, 2, 2}, 3),
            new Ev("car", NOW, HORIZON.end(), 6, 4),
            new WaterHeater("tank", 3, new double[] {1, 2, 0}, new Storage(10, 5, 0, 5, 0)),
            new Battery("battery", 5, 5, 1, 1, new Storage(10, 4, 0, 4, 0)),
            new Polyhedron(
                "other",
                new double[][] {{1, 1, 1}},
                new double[] {2},
                new double[3],
                new double[] {1, 1, 1}));
    assertThat(agents.get(0).devices()).usingRecursiveComparison().isEqualTo(devices);

    EnrolledBatch.Notes notes = EnrolledBatch.NOTES.read(vault, batch + "-notes").orElseThrow();
    assertThat(notes.query()).isEqualTo(open.asked().query());
    assertThat(notes.agents())
        .extracting(note -> note.answer().length())
        .containsExactly(32, 32, 32);
  }

  @Test
  void whatIsWrittenBackIsTheSameToTheByte() {
    assertRewrittenAlike(RunLedger.FORMAT, "ledger");
    assertRewrittenAlike(FrozenMembers.ENROLMENT, batch);
    assertRewrittenAlike(EnrolledBatch.NOTES, batch + "-notes");
  }

  @Test
  void aBlobOfALaterReleaseKeepsTheHostFromStarting() {
    byte[] ledger = vault.read("ledger").orElseThrow();
    ledger[4] = 99;
    ScriptedOperator operator = new ScriptedOperator();
    operator.vault.write("ledger", ledger);
    assertThatThrownBy(operator::host).hasMessageContainingAll("vault", "'ledger' has version 99");
  }

  private <T> void assertRewrittenAlike(BlobFormat<T> format, String name) {
    format.write(vault, "again", format.read(vault, name).orElseThrow());
    assertThat(vault.read("again").orElseThrow()).isEqualTo(vault.read(name).orElseThrow());
  }
}
