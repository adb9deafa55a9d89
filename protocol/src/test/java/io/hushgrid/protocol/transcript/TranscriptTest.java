package io.hushgrid.protocol.transcript;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Share;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

class TranscriptTest {
  private final SigningKey key = SigningKey.fromSecret(new byte[32]);

  @Test
  void recordsComeBackInOrderAcrossBlocksWithTheirSignatures() throws IOException {
    List<Envelope> records = shares(40, 30_000);
    List<Envelope> read = read(write(records));
    assertThat(read)
        .extracting(Envelope::digest)
        .isEqualTo(records.stream().map(Envelope::digest).toList());
    assertThat(read.get(39).open(Topic.SHARES, key.publicKey()).place()).isEqualTo(39);
  }

  @Test
  void avrosOwnReaderReadsIt() throws IOException {
    try (DataFileStream<GenericRecord> file =
        new DataFileStream<>(
            new ByteArrayInputStream(write(shares(2, 8))), new GenericDatumReader<>())) {
      assertThat(file.getMetaString("hushgrid.transcript.version")).isEqualTo("1");
      assertThat(file.next().get("topic")).hasToString("shares");
    }
  }

  @Test
  void aFileCutOffAnywhereButAtABlocksEndIsRefused() throws IOException {
    byte[] whole = write(shares(3, 8));
    int header = write(List.of()).length;
    IntStream.range(0, whole.length)
        .filter(length -> length != header)
        .forEach(
            length ->
                assertThatThrownBy(() -> read(Arrays.copyOf(whole, length)))
                    .as("%d bytes", length)
                    .isInstanceOf(MalformedException.class));
  }

  @Test
  void aChangedByteIsRefusedOrBreaksASignature() throws IOException {
    byte[] whole = write(shares(3, 8));
    for (int at = write(List.of()).length; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= (byte) (1 << (at % 8));
      assertThatThrownBy(() -> read(changed).forEach(record -> record.open(Topic.SHARES)))
          .as("byte %d", at)
          .isInstanceOfAny(MalformedException.class, Rejection.class);
    }
  }

  @Test
  void aLaterVersionIsRefusedByName() throws IOException {
    String later =
        new String(write(List.of()), StandardCharsets.ISO_8859_1)
            .replace("version\u00021", "version\u00022");
    assertThatThrownBy(() -> read(later.getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContaining("of version 1");
  }

  @Test
  void aHeaderThatClaimsBillionsOfFieldsIsRefused() {
    byte[] file = HexFormat.of().parseHex("4f626a01" + "feffffffff01");
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(MalformedException.class)
        .hasMessage("the transcript's header: it has too many fields");
  }

  private List<Envelope> shares(int count, int bytes) {
    return IntStream.range(0, count)
        .mapToObj(
            place ->
                Envelope.sign(
                    Topic.SHARES,
                    new Share("run", 1, Bytes.EMPTY, place, Bytes.adopt(new byte[bytes]), 0),
                    key))
        .toList();
  }

  private static byte[] write(List<Envelope> records) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TranscriptWriter writer = new TranscriptWriter(out)) {
      records.forEach(writer::append);
    }
    return out.toByteArray();
  }

  private static List<Envelope> read(byte[] file) throws IOException {
    List<Envelope> records = new ArrayList<>();
    try (TranscriptReader reader = new TranscriptReader(new ByteArrayInputStream(file))) {
      for (Optional<Envelope> next = reader.next(); next.isPresent(); next = reader.next()) {
        records.add(next.get());
      }
    }
    return records;
  }
}
