package flinkhudi;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Trust in a PEM bundle, which is how Kubernetes hands out certificates and which the JDK cannot use by itself. */
public final class Tls {
  private Tls() {
  }

  /** Sockets that trust the bundle's certificates, and the JDK's own too if {@code alsoJdk}. */
  public static SSLSocketFactory trusting(Path bundle, boolean alsoJdk) throws IOException, GeneralSecurityException {
    List<Certificate> trusted;
    try (InputStream in = Files.newInputStream(bundle)) {
      trusted = new ArrayList<>(CertificateFactory.getInstance("X.509").generateCertificates(in));
    }
    if (trusted.isEmpty()) {
      throw new CertificateException("the file holds no certificate");
    }
    if (alsoJdk) {
      trusted.addAll(List.of(((X509TrustManager) managers(null).getTrustManagers()[0]).getAcceptedIssuers()));
    }
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (Certificate certificate : trusted) {
      store.setCertificateEntry("ca-" + store.size(), certificate);
    }
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, managers(store).getTrustManagers(), null);
    return context.getSocketFactory();
  }

  private static TrustManagerFactory managers(KeyStore store) throws GeneralSecurityException {
    TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory;
  }
}
