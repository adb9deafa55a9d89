package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Signing keys and public keys on disk. Each method throws {@link KeyFileException} for a file that
 * it cannot use, and none overwrites a file.
 */
public final class KeyFiles {
  /** How the name of a signing key's file ends. */
  public static final String SECRET_SUFFIX = ".key";

  /** How the name of a public key's file ends. */
  public static final String PUBLIC_SUFFIX = ".pub";

  static final String SIGNING_KEY = "signing-key";
  private static final String PUBLIC_KEY = "public-key";

  private KeyFiles() {}

  /**
   * Makes a key, as {@code operator.key} or the like in one directory and {@code operator.pub} in
   * another.
   */
  public static SigningKey generate(
      Party party, Path secretDirectory, Path publicDirectory, SecureRandom random) {
    Path secret = secretDirectory.resolve(party.label() + SECRET_SUFFIX);
    Path open = publicDirectory.resolve(party.label() + PUBLIC_SUFFIX);
    for (Path file : List.of(secret, open)) {
      if (Files.exists(file)) {
        throw new KeyFileException(file, "already exists, and a key is never overwritten");
      }
    }
    SigningKey key = SigningKey.generate(random);
    writeSigningKey(secret, party, key);
    writePublicKey(open, party, key.publicKey());
    return key;
  }

  /** Writes a signing key that only its owner may read. */
  public static void writeSigningKey(Path file, Party party, SigningKey key) {
    FieldFile.create(file, SIGNING_KEY, linesOf(party, key), true);
  }

  /** Reads a signing key. It must be this party's, and closed to all but its owner and group. */
  public static SigningKey readSigningKey(Path file, Party party) {
    return signingKey(file, FieldFile.readSecret(file, SIGNING_KEY), party);
  }

  /** Writes a public key. An agent's file does not hold its id. */
  public static void writePublicKey(Path file, Party party, Bytes key) {
    writePublicKeys(file, party, List.of(key));
  }

  /** Writes many public keys as one file, sorted so that their order tells nothing. */
  public static void writePublicKeys(Path file, Party party, List<Bytes> keys) {
    FieldFile.create(
        file,
        PUBLIC_KEY,
        Stream.concat(
                Stream.of("party " + party.label()),
                keys.stream().sorted().map(key -> "key " + key.hex()))
            .toList(),
        false);
  }

  /** Reads a public key, which must be this party's. */
  public static Bytes readPublicKey(Path file, Party party) {
    return publicKeys(file, party).one("key", FieldFile::key);
  }

  /** Reads a file of any number of public keys. */
  public static List<Bytes> readPublicKeys(Path file, Party party) {
    return publicKeys(file, party).each("key", FieldFile::key);
  }

  private static FieldFile publicKeys(Path file, Party party) {
    FieldFile fields = FieldFile.read(file, PUBLIC_KEY);
    checkParty(file, fields, party);
    return fields;
  }

  static List<String> linesOf(Party party, SigningKey key) {
    return Stream.concat(Stream.of("party " + party.label()), linesOf(key).stream()).toList();
  }

  static List<String> linesOf(SigningKey key) {
    return List.of(
        "public " + key.publicKey().hex(),
        "secret " + HexFormat.of().formatHex(key.exportSecret()));
  }

  static SigningKey signingKey(Path file, FieldFile fields, Party party) {
    checkParty(file, fields, party);
    return signingKey(file, fields);
  }

  static SigningKey signingKey(Path file, FieldFile fields) {
    SigningKey key = SigningKey.fromSecret(fields.one("secret", FieldFile::key).toArray());
    if (!key.publicKey().equals(fields.one("public", FieldFile::key))) {
      throw new KeyFileException(file, "damaged: the secret does not match the public key");
    }
    return key;
  }

  private static void checkParty(Path file, FieldFile fields, Party party) {
    Party found = fields.one("party", label -> Party.valueOf(label.toUpperCase(Locale.ROOT)));
    if (found != party) {
      throw new KeyFileException(
          file, "this is an " + found.label() + "'s key, and an " + party.label() + "'s is needed");
    }
  }
}
