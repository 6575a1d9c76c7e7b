package lnss.link.mqtt;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.security.interfaces.EdECKey;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedKeyManager;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import org.jspecify.annotations.Nullable;

/** Whom a client trusts, and how it proves itself. */
public final class Tls {
  private static final int DNS_NAME = 2;

  private final TrustManager @Nullable [] trust;
  private final List<Certificate> chain;
  private final @Nullable PrivateKey key;

  /** Without an authority it trusts the JVM's own. The key may stand in the certificate's file. */
  public Tls(@Nullable Path caFile, @Nullable Path certFile, @Nullable Path keyFile) {
    if (certFile == null && keyFile != null) {
      throw new BadInput("--key-file needs its certificate. Add --cert-file.");
    }
    trust = caFile == null ? null : trusting(Pem.certificates(caFile, "--ca-file"));
    chain = certFile == null ? List.of() : Pem.certificates(certFile, "--cert-file");
    key = certFile == null ? null : Pem.key(keyFile == null ? certFile : keyFile, chain.get(0));
  }

  private static TrustManager[] trusting(List<Certificate> authorities) {
    try {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate authority : authorities) {
        store.setCertificateEntry("ca" + store.size(), authority);
      }
      var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(store);
      return factory.getTrustManagers();
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  boolean hasCertificate() {
    return key != null;
  }

  /**
   * Shakes hands and checks the host's name. The action is run if the broker asks for a
   * certificate.
   */
  Socket secure(Socket plain, String host, int port, Runnable asked) throws IOException {
    SSLSocket socket;
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(new KeyManager[] {new Identity(asked)}, trust, null);
      socket = (SSLSocket) context.getSocketFactory().createSocket(plain, host, port, true);
    } catch (GeneralSecurityException | LinkageError e) {
      throw new IOException("this JVM cannot set up TLS (" + Breakdown.reason(e) + ")");
    }
    // The JDK's own check refuses any name with an underscore.
    boolean ownCheck = host.contains("_");
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm(ownCheck ? null : "HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    try {
      if (ownCheck) {
        requireName((X509Certificate) socket.getSession().getPeerCertificates()[0], host);
      }
    } catch (CertificateException e) {
      throw (IOException) new SSLHandshakeException(e.getMessage()).initCause(e);
    }
    return socket;
  }

  private static void requireName(X509Certificate certificate, String host)
      throws CertificateException {
    Collection<List<?>> names = certificate.getSubjectAlternativeNames();
    if (names == null
        || names.stream()
            .noneMatch(
                name ->
                    name.get(0).equals(DNS_NAME)
                        && host.equalsIgnoreCase(name.get(1).toString()))) {
      throw new CertificateException("no subject alternative name is " + host);
    }
  }

  /** Offers the one certificate, whichever authorities the broker names. */
  private final class Identity extends X509ExtendedKeyManager {
    private static final String ALIAS = "client";

    private final Runnable asked;

    Identity(Runnable asked) {
      this.asked = asked;
    }

    @Override
    public @Nullable String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
      asked.run();
      return key != null
              && List.of(types).contains(key instanceof EdECKey ? "EdDSA" : key.getAlgorithm())
          ? ALIAS
          : null;
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
      return chain.toArray(X509Certificate[]::new);
    }

    @Override
    public @Nullable PrivateKey getPrivateKey(String alias) {
      return key;
    }

    @Override
    public String[] getClientAliases(String type, Principal[] issuers) {
      return new String[] {ALIAS};
    }

    @Override
    public String[] getServerAliases(String type, Principal[] issuers) {
      return new String[0];
    }

    @Override
    public @Nullable String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
      return null;
    }
  }
}
