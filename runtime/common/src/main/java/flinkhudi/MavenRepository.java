package flinkhudi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocketFactory;

/**
 * Reads from a Maven repository. An IOException is a fault that may pass; a {@link Refusal} is one that will not.
 * It uses HttpURLConnection because java.net.http has no timeout for a body that stalls.
 */
final class MavenRepository {
  private static final String CENTRAL = "https://repo.maven.apache.org/maven2";
  private static final int TIMEOUT_MILLIS = Integer.getInteger("flinkhudi.fetch.timeoutMillis", 30_000);
  private static final int MAX_REDIRECTS = 10;
  private static final int MAX_CHECKSUM_BYTES = 1024;

  private final URL base;
  private final String authorization;
  private final SSLSocketFactory sockets;

  private MavenRepository(URL base, String authorization, SSLSocketFactory sockets) {
    this.base = base;
    this.authorization = authorization;
    this.sockets = sockets;
  }

  /** An empty variable counts as unset: that is how a Dockerfile passes on what it was not given. */
  static MavenRepository from(Map<String, String> env) {
    String url = env.getOrDefault("MAVEN_URL", "").strip();
    String caFile = env.getOrDefault("MAVEN_CA_FILE", "");
    return new MavenRepository(
        baseUrl(url.isEmpty() ? CENTRAL : url),
        basicAuth(env.getOrDefault("MAVEN_USERNAME", ""), env.getOrDefault("MAVEN_PASSWORD", "")),
        caFile.isEmpty() ? null : trusting(caFile));
  }

  /** No message repeats the text, which may hold a password. */
  private static URL baseUrl(String text) {
    if (text.matches("(?s)[^/]*//[^/]*@.*")) {
      throw new Refusal("MAVEN_URL holds credentials. Move them to MAVEN_USERNAME and MAVEN_PASSWORD.");
    }
    try {
      if (text.matches("https?://[^/?#\\s]+[^?#\\s]*")) {
        return new URL(text.replaceAll("/+$", "") + "/");
      }
      throw new MalformedURLException();
    } catch (MalformedURLException e) {
      throw new Refusal("MAVEN_URL is not the http or https address of a repository. Write it like " + CENTRAL + ".");
    }
  }

  private static String basicAuth(String username, String password) {
    if (username.isEmpty() && password.isEmpty()) {
      return null;
    }
    // A Secret made from a file usually ends in a newline.
    String pair = username.strip() + ":" + password.replaceAll("[\r\n]+$", "");
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  private static SSLSocketFactory trusting(String caFile) {
    try {
      return Tls.trusting(Path.of(caFile), true);
    } catch (IOException | GeneralSecurityException e) {
      throw new Refusal("cannot use MAVEN_CA_FILE " + caFile + ": " + Errors.describe(e) + ". Give a PEM bundle.");
    }
  }

  /** The strongest checksum that the repository publishes for the jar. */
  Checksum checksum(Coordinate jar) throws IOException {
    int status = 0;
    for (String algorithm : List.of("sha512", "sha256", "sha1")) {
      HttpURLConnection response = get(jar.repositoryPath() + "." + algorithm);
      status = response.getResponseCode();
      // Any other status means "not published": buckets and proxies answer 403 or 400 for a file they lack.
      if (status == HttpURLConnection.HTTP_OK) {
        try (InputStream in = response.getInputStream()) {
          Checksum found = Checksum.find(algorithm, new String(in.readNBytes(MAX_CHECKSUM_BYTES), UTF_8));
          if (found != null) {
            return found;
          }
        }
      }
    }
    // A missing jar or a wrong password explains more than a missing checksum does.
    open(jar).disconnect();
    throw new Refusal(this + " has no checksum for " + jar + " (HTTP " + status + "), so it cannot be verified."
        + " Add @sha256:<hex> to the coordinate.");
  }

  void download(Coordinate jar, Path file) throws IOException {
    HttpURLConnection response = open(jar);
    try (InputStream in = response.getInputStream(); OutputStream out = Files.newOutputStream(file)) {
      long received = in.transferTo(out);
      if (received < response.getContentLengthLong()) {
        throw new IOException("the connection closed after " + received + " of " + response.getContentLengthLong()
            + " bytes");
      }
    }
  }

  private HttpURLConnection open(Coordinate jar) throws IOException {
    HttpURLConnection response = get(jar.repositoryPath());
    int status = response.getResponseCode();
    if (status == HttpURLConnection.HTTP_OK) {
      return response;
    }
    if (status == HttpURLConnection.HTTP_FORBIDDEN && base.toString().startsWith(CENTRAL)) {
      throw new Refusal(this + " denies access to " + jar + " (HTTP 403), as it does to an address that fetches too"
          + " much. Set MAVEN_URL to a mirror, or bake the jars into the image.");
    }
    if (status == HttpURLConnection.HTTP_UNAUTHORIZED || status == HttpURLConnection.HTTP_FORBIDDEN) {
      throw new Refusal(this + " denies access to " + jar + " (HTTP " + status + "). "
          + (authorization == null ? "Set" : "Check") + " MAVEN_USERNAME and MAVEN_PASSWORD.");
    }
    throw new Refusal(this + " does not have " + jar + " (HTTP " + status + "). Check the coordinate, or set"
        + " MAVEN_URL to a repository that has it.");
  }

  /** Follows redirects by hand, so that credentials go to the repository's own origin only. */
  private HttpURLConnection get(String path) throws IOException {
    URL url = new URL(base, path);
    for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
      HttpURLConnection response = request(url);
      int status = response.getResponseCode();
      if (status >= 500 || status == 408 || status == 429) {
        throw new Busy(response);
      }
      String location = response.getHeaderField("Location");
      if (status / 100 != 3 || location == null) {
        return response;
      }
      response.disconnect();
      URL next = new URL(url, location);
      if (!"https".equals(next.getProtocol()) && !next.getProtocol().equals(url.getProtocol())) {
        throw new Refusal(this + " redirects from " + url.getProtocol() + " to " + next.getProtocol()
            + ", which is not followed. Set MAVEN_URL to the address that serves the files.");
      }
      url = next;
    }
    throw new Refusal(this + " redirects in a loop. Set MAVEN_URL to the address that serves the files.");
  }

  private HttpURLConnection request(URL url) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) url.openConnection();
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestProperty("Accept", "*/*");
    connection.setRequestProperty("User-Agent", "pulumi-flink-hudi");
    if (authorization != null && origin(url).equalsIgnoreCase(origin(base))) {
      connection.setRequestProperty("Authorization", authorization);
    }
    if (sockets != null && connection instanceof HttpsURLConnection) {
      ((HttpsURLConnection) connection).setSSLSocketFactory(sockets);
    }
    try {
      connection.connect();
    } catch (SSLHandshakeException e) {
      if (e.getCause() instanceof CertificateException) {
        throw new Refusal("the certificate of " + url.getHost() + " is not trusted: " + Errors.describe(e)
            + ". Set MAVEN_CA_FILE to a PEM bundle with its authority.");
      }
      throw e;
    }
    return connection;
  }

  /** An answer that says to try again, and perhaps when. */
  static final class Busy extends IOException {
    private static final long serialVersionUID = 1L;
    private static final long LONGEST_MILLIS = 3_600_000;

    /** What its Retry-After asks for, in seconds or as a date. */
    final long millis;

    Busy(HttpURLConnection response) throws IOException {
      super("HTTP " + response.getResponseCode());
      long seconds = response.getHeaderFieldInt("Retry-After", -1);
      long asked = seconds >= 0 ? seconds * 1000
          : response.getHeaderFieldDate("Retry-After", 0) - System.currentTimeMillis();
      millis = Math.max(0, Math.min(asked, LONGEST_MILLIS));
    }
  }

  private static String origin(URL url) {
    return url.getProtocol() + "://" + url.getHost() + ":" + (url.getPort() < 0 ? url.getDefaultPort() : url.getPort());
  }

  @Override
  public String toString() {
    return base.toString();
  }
}
