package io.hushgrid.auditor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.transcript.RecordSource;
import io.hushgrid.protocol.transcript.TranscriptReader;
import io.hushgrid.schemas.MalformedException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

/**
 * A transcript of format 1, which every later release must still audit. Never make it anew; add
 * another beside it.
 *
 * <p>It is what {@code hushgrid run --transport memory} wrote for the {@code grid.json} and {@code
 * fleet.json} that lie beside it.
 */
class FixtureTest {
  private static final byte[] FIXTURE = read();

  private static byte[] read() {
    try (InputStream in = FixtureTest.class.getResourceAsStream("format-1/transcript.avro")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static AuditReport audit(byte[] file) throws IOException {
    try (RecordSource records = new TranscriptReader(new ByteArrayInputStream(file))) {
      return new Audit(Pins.NONE, Audit.DEFAULT_SOLVE_LIMIT).of(records);
    }
  }

  /** Where the records begin: after the header's copy of the marker that ends every block. */
  private static int bodyStart() {
    String file = new String(FIXTURE, StandardCharsets.ISO_8859_1);
    return file.indexOf(file.substring(file.length() - 16)) + 16;
  }

  @Test
  void itStillHolds() throws IOException {
    AuditReport report = audit(FIXTURE);
    assertThat(report.failure()).isNull();
    assertThat(report.run().status()).isEqualTo("optimal");
    assertThat(report.counts().get("cuts")).isPositive();
  }

  @Property(tries = 150, seed = "1")
  void aChangedByteAnywhereInItsRecordsIsNamed(
      @ForAll @IntRange(max = 1 << 20) int where, @ForAll @IntRange(min = 1, max = 255) int bits)
      throws IOException {
    byte[] file = FIXTURE.clone();
    file[bodyStart() + where % (file.length - bodyStart())] ^= (byte) bits;
    assertThat(audit(file).failure().describe()).startsWith("record ");
  }

  @Property(tries = 50, seed = "2")
  void aFileThatIsCutOffDoesNotHold(@ForAll @IntRange(max = 1 << 20) int length)
      throws IOException {
    assertThat(audit(Arrays.copyOf(FIXTURE, length % FIXTURE.length)).holds()).isFalse();
  }

  @Property(tries = 1000, seed = "3")
  void theReaderRefusesMangledBytesCleanlyAndInBoundedMemory(
      @ForAll @IntRange(max = 3000) int where, @ForAll @Size(min = 1, max = 12) byte[] noise)
      throws IOException {
    // The header and the first records hold every kind of length that a file can claim.
    byte[] file = Arrays.copyOf(FIXTURE, 4000);
    System.arraycopy(noise, 0, file, where, noise.length);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (TranscriptReader warm = new TranscriptReader(new ByteArrayInputStream(FIXTURE))) {
      assertThat(warm.next()).isPresent();
    }
    long before = threads.getCurrentThreadAllocatedBytes();
    assertThatThrownBy(
            () -> {
              try (TranscriptReader reader = new TranscriptReader(new ByteArrayInputStream(file))) {
                for (int left = file.length; reader.next().isPresent(); left--) {
                  assertThat(left).isPositive();
                }
              }
            })
        .isInstanceOf(MalformedException.class);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(8L * Envelope.MAX_BODY_BYTES);
  }
}
