package io.hushgrid.series.source;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of an XML document that may have no DTD, and so no entities. Namespaces are ignored.
 */
record XmlElement(String name, int line, String text, List<XmlElement> children) {
  static XmlElement read(TextSource source) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    try (Reader reader = source.open()) {
      reader.skip(source.head(4096).indexOf('<'));
      XMLStreamReader xml = factory.createXMLStreamReader(reader);
      while (xml.next() != XMLStreamConstants.START_ELEMENT) {
        if (xml.getEventType() == XMLStreamConstants.DTD) {
          throw source.refuse(
              "a DOCTYPE is not allowed; give the document as ENTSO-E publishes it");
        }
      }
      XmlElement root = element(source.name(), xml, 0, new AtomicLong());
      while (xml.hasNext()) {
        xml.next();
      }
      return root;
    } catch (IOException e) {
      throw source.unreadable(e);
    } catch (XMLStreamException e) {
      String why = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNumber();
      throw BadInputException.at(
          source.name(), line, "not valid XML (" + Wording.plain(why) + "); download it again");
    }
  }

  private static XmlElement element(String file, XMLStreamReader xml, int depth, AtomicLong count)
      throws XMLStreamException {
    String name = xml.getLocalName();
    int line = xml.getLocation().getLineNumber();
    if (depth > InputLimits.MAX_NESTING || count.incrementAndGet() > InputLimits.MAX_VALUES) {
      throw BadInputException.at(
          file,
          line,
          "beyond the limit of "
              + InputLimits.MAX_NESTING
              + " levels or "
              + InputLimits.MAX_VALUES
              + " elements; download fewer days");
    }
    StringBuilder text = new StringBuilder();
    List<XmlElement> children = new ArrayList<>();
    while (xml.next() != XMLStreamConstants.END_ELEMENT) {
      if (xml.isStartElement()) {
        children.add(element(file, xml, depth + 1, count));
      } else if (xml.isCharacters()
          && children.isEmpty()
          && text.length() < InputLimits.MAX_TEXT_LENGTH) {
        text.append(xml.getText());
      }
    }
    return new XmlElement(name, line, text.toString().strip(), List.copyOf(children));
  }

  List<XmlElement> all(String child) {
    return children.stream().filter(element -> element.name.equals(child)).toList();
  }

  /** The first child of a name; an empty element on this one's line if there is none. */
  XmlElement get(String child) {
    return all(child).stream()
        .findFirst()
        .orElseGet(() -> new XmlElement(child, line, "", List.of()));
  }
}
