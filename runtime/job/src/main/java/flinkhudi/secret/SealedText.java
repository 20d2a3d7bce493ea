package flinkhudi.secret;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Is serialized in the place of a text that holds secrets, and is read back as that text. */
final class SealedText implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]{6,}+={0,2}");

  /** What held the text. */
  enum Shape {
    STRING(text -> text), CHARS(String::toCharArray), BYTES(text -> text.getBytes(UTF_8)),
    ENCODED(text -> Base64.getEncoder().encodeToString(text.getBytes(UTF_8)));

    private final Function<String, Object> of;

    Shape(Function<String, Object> of) {
      this.of = of;
    }
  }

  /** Each is a String, a {@link SecretValue}, or the String that an inner one of these is read back as. */
  private final Object[] parts;
  private final Shape shape;

  private SealedText(List<Object> parts, Shape shape) {
    this.parts = parts.toArray();
    this.shape = shape;
  }

  /** Null for a text that holds none of the values. */
  static SealedText of(String text, Shape shape, List<SecretValue> values) {
    List<Object> parts = List.of(text);
    for (SecretValue value : values) {
      parts = cut(parts, value.pattern, found -> value);
    }
    // As in a header for HTTP's basic authentication.
    parts = cut(parts, BASE64, found -> ofEncoded(found, values));
    return parts.size() == 1 ? null : new SealedText(parts, shape);
  }

  private static SealedText ofEncoded(String base64, List<SecretValue> values) {
    if (base64.length() % 4 != 0) {
      return null;
    }
    String text = new String(Base64.getDecoder().decode(base64.getBytes(ISO_8859_1)), UTF_8);
    return Shape.ENCODED.of.apply(text).equals(base64) ? of(text, Shape.ENCODED, values) : null;
  }

  /** @param instead Null leaves a match as it is. */
  private static List<Object> cut(List<Object> parts, Pattern pattern, Function<String, Object> instead) {
    List<Object> pieces = new ArrayList<>();
    for (Object part : parts) {
      if (!(part instanceof String)) {
        pieces.add(part);
        continue;
      }
      String text = (String) part;
      int from = 0;
      for (Matcher match = pattern.matcher(text); match.find();) {
        Object other = instead.apply(match.group());
        if (other != null) {
          pieces.addAll(List.of(text.substring(from, match.start()), other));
          from = match.end();
        }
      }
      pieces.add(text.substring(from));
    }
    return pieces;
  }

  void addPartsTo(Set<Object> all) {
    for (Object part : parts) {
      all.add(part);
      if (part instanceof SealedText) {
        ((SealedText) part).addPartsTo(all);
      }
    }
  }

  private Object readResolve() {
    return shape.of.apply(List.of(parts).stream()
        .map(part -> part instanceof SecretValue ? ((SecretValue) part).read() : (String) part)
        .collect(Collectors.joining()));
  }
}
