package dev.satchel.server.dav;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * What a PROPFIND asks for.
 *
 * @param names the properties that it lists, alone or beside all
 */
record PropfindRequest(Kind kind, Set<QName> names) {
    private static final int MAX_NAMES = 256;

    enum Kind {
        ALL,
        NAMES_ONLY,
        LISTED
    }

    /** No body asks for all. */
    static PropfindRequest parse(byte[] body) {
        if (new String(body, ISO_8859_1).isBlank()) {
            return new PropfindRequest(Kind.ALL, Set.of());
        }
        Element root = read(body);
        if (!nameOf(root).equals(DavProperties.dav("propfind"))) {
            throw malformed("its root is not DAV:propfind");
        }
        Kind kind = null;
        Set<QName> names = new LinkedHashSet<>();
        for (Element child : children(root)) {
            switch (nameOf(child).toString()) {
                case "{DAV:}allprop" -> kind = Kind.ALL;
                case "{DAV:}propname" -> kind = Kind.NAMES_ONLY;
                case "{DAV:}prop", "{DAV:}include" -> {
                    kind = requireNonNullElse(kind, Kind.LISTED);
                    children(child).forEach(property -> names.add(nameOf(property)));
                }
                default -> {} // Extensions are to be passed over.
            }
        }
        if (kind == null) {
            throw malformed("it holds none of prop, allprop and propname");
        }
        if (names.size() > MAX_NAMES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The request is past the limit of %d properties. Ask for allprop.", MAX_NAMES);
        }
        return new PropfindRequest(kind, names);
    }

    private static Element read(byte[] body) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new ByteArrayInputStream(body)).getDocumentElement();
        } catch (SAXException | IOException e) {
            throw malformed("it is not well-formed XML, or has a DOCTYPE").causedBy(e);
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's parser can refuse a DOCTYPE", e);
        }
    }

    private static List<Element> children(Element parent) {
        List<Element> children = new ArrayList<>();
        for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element element) {
                children.add(element);
            }
        }
        return children;
    }

    private static QName nameOf(Element element) {
        return new QName(element.getNamespaceURI(), element.getLocalName());
    }

    private static SatchelException malformed(String cause) {
        return ProblemCode.INVALID_REQUEST.exception(
                "The PROPFIND's body cannot be read: %s. Send none to get all properties.", cause);
    }
}
