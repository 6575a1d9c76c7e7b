package lnss.io;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * One element of a user's XML file, with names free of their prefixes. No DTD is read, so no entity
 * is ever resolved.
 *
 * @param text what stands directly in it, stripped
 */
public record Xml(
    String name, Map<String, String> attributes, String text, List<Xml> children, long line) {
  /** An element that is absent. */
  public static final Xml NONE = new Xml("", Map.of(), "", List.of(), 0);

  private static final int DEEPEST = 100;

  /** The root element. */
  public static Xml read(Path file) throws IOException {
    try (BufferedReader text = TextFile.reader(file)) {
      // The standard allows nothing before the declaration, but a file that was pasted together
      // often has a blank line there.
      do {
        text.mark(1);
      } while (Character.isWhitespace(text.read()));
      text.reset();
      return read(file, text);
    }
  }

  private static Xml read(Path file, Reader text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Files often use a prefix that they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    try {
      XMLStreamReader in = factory.createXMLStreamReader(text);
      while (in.next() != XMLStreamConstants.START_ELEMENT) {
        // Comments and declarations come before the root.
      }
      return element(file, in, 0);
    } catch (XMLStreamException e) {
      throw BadInput.at(
          file,
          e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber()),
          "this is not well-formed XML: "
              + String.valueOf(e.getMessage())
                  .replaceFirst("(?s).*Message: ", "")
                  .replaceAll("\\s+", " ")
                  .replaceFirst("\\.?$", ".")
              + " Export the file again, without entities of its own.");
    }
  }

  private static Xml element(Path file, XMLStreamReader in, int depth) throws XMLStreamException {
    long line = in.getLocation().getLineNumber();
    if (depth > DEEPEST) {
      throw BadInput.at(
          file, line, "elements are nested over " + DEEPEST + " deep. Is it the right file?");
    }
    String name = in.getLocalName().substring(in.getLocalName().indexOf(':') + 1);
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < in.getAttributeCount(); i++) {
      attributes.put(in.getAttributeLocalName(i), in.getAttributeValue(i));
    }
    var text = new StringBuilder();
    List<Xml> children = new ArrayList<>();
    while (in.next() != XMLStreamConstants.END_ELEMENT) {
      if (in.isStartElement()) {
        children.add(element(file, in, depth + 1));
      } else if (in.isCharacters() || in.getEventType() == XMLStreamConstants.CDATA) {
        text.append(in.getText());
      }
    }
    return new Xml(
        name.intern(),
        Map.copyOf(attributes),
        text.toString().strip(),
        List.copyOf(children),
        line);
  }

  /** The elements of that name at any depth below, in the file's order. */
  public Stream<Xml> all(String wanted) {
    return children.stream()
        .flatMap(child -> child.name.equals(wanted) ? Stream.of(child) : child.all(wanted));
  }

  /** The text of the first child of that name; blank if there is none. */
  public String textOf(String child) {
    return children.stream()
        .filter(each -> each.name.equals(child))
        .map(Xml::text)
        .findFirst()
        .orElse("");
  }
}
