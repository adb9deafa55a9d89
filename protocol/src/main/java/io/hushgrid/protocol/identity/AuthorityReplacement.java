package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.SigningKey;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Set;

/**
 * Carries a public directory over to a new key of the authority. It needs no old secret, which may
 * be lost.
 */
public final class AuthorityReplacement {
  private AuthorityReplacement() {}

  /**
   * Makes a new key, and with it a new public directory that has the same blocks, expiries and
   * revocations. No block changes, so nothing is revealed. The old directory stays as it is.
   *
   * @throws KeyFileException if the old directory is unusable, or anything would be overwritten
   */
  public static SigningKey replace(PublicKeys old, Path secretDirectory, Path publicDirectory) {
    Roster roster = old.roster();
    Revocations revocations = old.revocations();
    if (Files.exists(publicDirectory)) {
      throw new KeyFileException(publicDirectory, "already exists; name a new directory");
    }
    SigningKey key =
        KeyFiles.generate(Party.AUTHORITY, secretDirectory, publicDirectory, new SecureRandom());
    Authority authority = new Authority(key);
    copyOtherKeys(old.directory(), publicDirectory);
    revocations.plus(Set.of()).write(publicDirectory.resolve(Revocations.FILE), key);
    new Roster(
            key.publicKey(),
            roster.certificates().stream()
                .map(block -> authority.certifyAgain(block, block.expiresAt()))
                .toList())
        .write(publicDirectory.resolve(Roster.FILE));
    return key;
  }

  private static void copyOtherKeys(Path from, Path to) {
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(from, "*" + KeyFiles.PUBLIC_SUFFIX)) {
      for (Path file : files) {
        Path copy = to.resolve(file.getFileName());
        if (!Files.exists(copy)) {
          Files.copy(file, copy);
        }
      }
    } catch (IOException e) {
      throw FieldFile.failure(from, e);
    }
  }
}
