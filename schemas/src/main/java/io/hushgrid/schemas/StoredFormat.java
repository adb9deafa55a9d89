package io.hushgrid.schemas;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a service stores one kind of record for itself: a version, then Avro under that version's
 * schema. Version N of the format NAME is {@code NAME.vN.avsc}, beside the record's class.
 *
 * @param <T> The record, which matches the latest version.
 */
public final class StoredFormat<T> {
  /** How the version stands before the Avro. A format can never change this. */
  public enum Header {
    /** One byte. */
    BYTE,
    /** A {@link Frame} whose id is the version. */
    FRAME
  }

  private final String name;
  private final Header header;
  private final List<KnownSchema> versions;
  private final RecordCodec<T> latest;

  /** A format with the versions from 1 to {@code latestVersion}. */
  public StoredFormat(Class<T> type, String name, int latestVersion, Header header) {
    this.name = name;
    this.header = header;
    versions =
        IntStream.rangeClosed(1, latestVersion)
            .mapToObj(version -> KnownSchema.load(type, name + ".v" + version + ".avsc"))
            .toList();
    latest = new RecordCodec<>(versions.get(latestVersion - 1), type);
  }

  /**
   * The value in the oldest version that holds all of it. So an earlier release reads what this one
   * wrote, until something is used that the earlier one lacks.
   */
  public byte[] write(T value) {
    int version = 1;
    while (version < versions.size() && !latest.fits(value, versions.get(version - 1))) {
      version++;
    }
    return join(version, latest.encode(value, versions.get(version - 1)));
  }

  /**
   * The value in bytes of any version. Fields that their version lacks take their defaults.
   *
   * @throws UnknownVersionException if a later release wrote them
   * @throws MalformedException if they are damaged
   */
  public T read(byte[] bytes) {
    Frame stored = split(bytes);
    int version = stored.schemaId();
    if (version < 1) {
      throw new MalformedException("the format '" + name + "' has no version " + version);
    }
    if (version > versions.size()) {
      throw new UnknownVersionException(name, version, versions.size());
    }
    return latest.decode(stored.body(), versions.get(version - 1));
  }

  private byte[] join(int version, Bytes body) {
    return switch (header) {
      case BYTE ->
          ByteBuffer.allocate(1 + body.length()).put((byte) version).put(body.shared()).array();
      case FRAME -> new Frame(version, body).toBytes();
    };
  }

  private Frame split(byte[] bytes) {
    if (bytes.length == 0) {
      throw new MalformedException("a value of the format '" + name + "' is empty");
    }
    return switch (header) {
      case BYTE -> new Frame(bytes[0], Bytes.adopt(Arrays.copyOfRange(bytes, 1, bytes.length)));
      case FRAME -> Frame.parse(bytes);
    };
  }
}
