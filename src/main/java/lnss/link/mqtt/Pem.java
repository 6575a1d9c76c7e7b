package lnss.link.mqtt;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.interfaces.EdECKey;
import java.security.interfaces.RSAKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.PSSParameterSpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import lnss.io.TextFile;

/** Certificates and private keys as OpenSSL writes them. */
final class Pem {
  private static final int MAX_CHARACTERS = 2_000_000;
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END", Pattern.DOTALL);
  private static final String OTHER_KINDS =
      "Make one of RSA, Ed25519, or ECDSA on P-256, P-384 or P-521.";
  private static final int SEQUENCE = 0x30;
  private static final int OCTETS = 0x04;

  private Pem() {}

  private static List<MatchResult> blocks(Path file, String suffix) {
    return BLOCK
        .matcher(TextFile.read(file, MAX_CHARACTERS))
        .results()
        .filter(block -> block.group(1).endsWith(suffix))
        .toList();
  }

  static List<Certificate> certificates(Path file, String option) {
    List<Certificate> found = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      byte[] raw = Files.size(file) > MAX_CHARACTERS ? new byte[0] : Files.readAllBytes(file);
      if (raw.length > 1 && raw[0] == SEQUENCE && raw[1] < 0) {
        found.addAll(factory.generateCertificates(new ByteArrayInputStream(raw)));
      } else {
        for (MatchResult block : blocks(file, "CERTIFICATE")) {
          found.add(
              factory.generateCertificate(
                  new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(2)))));
        }
      }
    } catch (IOException e) {
      throw BadInput.unreadable(file, e);
    } catch (CertificateException | IllegalArgumentException damaged) {
      found.clear();
    }
    if (found.isEmpty()) {
      throw new BadInput(file + " holds no certificate. Give " + option + " one in PEM form.");
    }
    return found;
  }

  /** The key that belongs to that certificate. */
  static PrivateKey key(Path file, Certificate certificate) {
    MatchResult block =
        blocks(file, "PRIVATE KEY").stream()
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInput(file + " holds no private key. Give --key-file one in PEM form."));
    if (block.group().contains("ENCRYPTED")) {
      throw new BadInput(
          file
              + " has a passphrase. Make a copy without one: openssl pkey -in "
              + file
              + " -out plain.key");
    }
    try {
      byte[] der = Base64.getMimeDecoder().decode(block.group(2));
      String algorithm = certificate.getPublicKey().getAlgorithm();
      PrivateKey key =
          KeyFactory.getInstance(algorithm)
              .generatePrivate(
                  new PKCS8EncodedKeySpec(
                      block.group(1).equals("PRIVATE KEY") ? der : wrapped(der, certificate)));
      // With such a key, Java 17 ends the handshake with an internal error.
      if (key instanceof EdECKey edwards && edwards.getParams().getName().equals("Ed448")) {
        throw new BadInput(
            file + " is an Ed448 key, which Java cannot use for a client. " + OTHER_KINDS);
      }
      if (signsFor(key, certificate.getPublicKey())) {
        return key;
      }
    } catch (NoSuchAlgorithmException unknown) {
      throw new BadInput(file + " is a key of a kind that this JVM cannot use. " + OTHER_KINDS);
    } catch (GeneralSecurityException | IllegalArgumentException unfit) {
      // It is told below.
    }
    throw new BadInput(
        file
            + " is not the key of the certificate in --cert-file. Give --key-file the one that it was made from.");
  }

  private static boolean signsFor(PrivateKey key, PublicKey certified)
      throws GeneralSecurityException {
    String algorithm = certified.getAlgorithm();
    var proof =
        java.security.Signature.getInstance(
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA")
                .getOrDefault(algorithm, algorithm));
    if (algorithm.equals("RSASSA-PSS")) {
      // The key may be restricted to certain parameters, and otherwise any will do.
      proof.setParameter(
          ((RSAKey) certified).getParams() instanceof PSSParameterSpec own
              ? own
              : new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1));
    }
    // The JDK's EdDSA does not verify an empty message.
    byte[] message = {1};
    byte[] signed;
    try {
      proof.initSign(key);
      proof.update(message);
      signed = proof.sign();
    } catch (GeneralSecurityException e) {
      // As for a curve that the JDK can read but has no arithmetic for.
      throw new NoSuchAlgorithmException(e);
    }
    proof.initVerify(certified);
    proof.update(message);
    return proof.verify(signed);
  }

  /**
   * An "RSA" or "EC" key as PKCS #8 (RFC 5208), which adds the algorithm that the public key names
   * too.
   */
  private static byte[] wrapped(byte[] traditional, Certificate certificate) {
    byte[] info = certificate.getPublicKey().getEncoded();
    int start = 2 + (info[1] < 0 ? info[1] & 127 : 0);
    var body = new ByteArrayOutputStream();
    body.writeBytes(new byte[] {2, 1, 0});
    body.write(info, start, 2 + info[start + 1]);
    body.writeBytes(element(OCTETS, traditional));
    return element(SEQUENCE, body.toByteArray());
  }

  private static byte[] element(int tag, byte[] content) {
    int length = content.length;
    var out = new ByteArrayOutputStream();
    out.write(tag);
    out.writeBytes(
        length < 128
            ? new byte[] {(byte) length}
            : length < 256
                ? new byte[] {(byte) 0x81, (byte) length}
                : new byte[] {(byte) 0x82, (byte) (length >> 8), (byte) length});
    out.writeBytes(content);
    return out.toByteArray();
  }
}
