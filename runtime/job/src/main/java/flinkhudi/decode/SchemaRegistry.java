package flinkhudi.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.net.URLEncoder;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.hudi.org.apache.avro.Schema;

/** Fetches writers' schemas. No failure here is a record's fault, so none lets a record be skipped. */
final class SchemaRegistry {
  private static final int TIMEOUT_MILLIS = 30_000;

  /** Those of Flink's format, which also takes each under its name in Confluent's client. */
  private final Map<String, String> options = new HashMap<>();
  private final Map<Integer, Schema> schemas = new HashMap<>();

  SchemaRegistry(Map<String, String> formatOptions) {
    formatOptions.forEach((key, value) ->
        options.put(key.replaceFirst("^(properties\\.)?(schema.registry\\.)?", "").replace('-', '.'), value));
  }

  Schema schema(int id) {
    try {
      if (!schemas.containsKey(id)) {
        schemas.put(id, parse(get("/schemas/ids/" + id), new Schema.Parser(), new HashSet<>()));
      }
      return schemas.get(id);
    } catch (IOException | GeneralSecurityException e) {
      throw new Refusal("cannot get the schema " + id + " from the schema registry: " + Errors.describe(e));
    }
  }

  /** A schema may use types that others define. */
  private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> parsed)
      throws IOException, GeneralSecurityException {
    if (!"AVRO".equals(entry.path("schemaType").asText("AVRO"))) {
      throw new IOException("it is not an Avro schema");
    }
    for (JsonNode used : entry.path("references")) {
      String subject = URLEncoder.encode(used.path("subject").asText(), UTF_8).replace("+", "%20");
      if (parsed.add(used.path("name").asText())) {
        parse(get("/subjects/" + subject + "/versions/" + used.path("version").asInt()), parser, parsed);
      }
    }
    return parser.setValidateDefaults(false).parse(entry.path("schema").asText());
  }

  /** The option may name several servers. */
  private JsonNode get(String path) throws IOException, GeneralSecurityException {
    IOException failure = null;
    for (String server : options.get("url").split(",")) {
      try {
        return get(new URL(server.strip().replaceAll("/+$", "") + path));
      } catch (IOException e) {
        failure = e;
      }
    }
    throw failure;
  }

  private JsonNode get(URL url) throws IOException, GeneralSecurityException {
    HttpURLConnection request = (HttpURLConnection) url.openConnection();
    request.setConnectTimeout(TIMEOUT_MILLIS);
    request.setReadTimeout(TIMEOUT_MILLIS);
    String user = options.getOrDefault("basic.auth.user.info", url.getUserInfo());
    if (options.containsKey("bearer.auth.token")) {
      request.setRequestProperty("Authorization", "Bearer " + options.get("bearer.auth.token"));
    } else if (user != null) {
      request.setRequestProperty("Authorization", "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
    }
    if (request instanceof HttpsURLConnection) {
      ((HttpsURLConnection) request).setSSLSocketFactory(sockets());
    }
    if (request.getResponseCode() != HttpURLConnection.HTTP_OK) {
      throw new IOException(url.getHost() + " answered with HTTP " + request.getResponseCode());
    }
    try (InputStream in = request.getInputStream()) {
      return Json.MAPPER.readTree(in);
    }
  }

  private SSLSocketFactory sockets() throws IOException, GeneralSecurityException {
    TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store("ssl.truststore"));
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store("ssl.keystore"), password(options.containsKey("ssl.key.password") ? "ssl.key" : "ssl.keystore"));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context.getSocketFactory();
  }

  private KeyStore store(String name) throws IOException, GeneralSecurityException {
    String file = options.get(name + ".location");
    return file == null ? null : KeyStore.getInstance(new File(file), password(name));
  }

  private char[] password(String name) {
    return options.containsKey(name + ".password") ? options.get(name + ".password").toCharArray() : null;
  }
}
