package dev.satchel.server.dav;

import dev.satchel.protocol.Entry;
import dev.satchel.server.files.FileHeaders;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.namespace.QName;

/** Writes the reply to a PROPFIND, an entry at a time. */
record MultistatusWriter(Writer out, PropfindRequest query, String prefix) {

    void begin() throws IOException {
        out.write("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<D:multistatus xmlns:D=\"DAV:\">\n");
    }

    void add(Entry entry) throws IOException {
        Map<QName, String> found = DavProperties.of(entry);
        Map<QName, String> missing = new LinkedHashMap<>();
        query.names().stream().filter(name -> !found.containsKey(name)).forEach(name -> missing.put(name, ""));
        switch (query.kind()) {
            case LISTED -> found.keySet().retainAll(query.names());
            case NAMES_ONLY -> found.replaceAll((name, value) -> "");
            case ALL -> {}
        }
        out.write("<D:response><D:href>" + prefix + FileHeaders.address(entry.path(), entry.isFolder()) + "</D:href>");
        if (!found.isEmpty() || missing.isEmpty()) {
            write(found, "200 OK");
        }
        if (!missing.isEmpty()) {
            write(missing, "404 Not Found");
        }
        out.write("</D:response>\n");
    }

    void finish() throws IOException {
        out.write("</D:multistatus>\n");
        out.flush();
    }

    private void write(Map<QName, String> properties, String status) throws IOException {
        out.write("<D:propstat><D:prop>");
        for (Map.Entry<QName, String> property : properties.entrySet()) {
            String space = property.getKey().getNamespaceURI();
            boolean dav = space.equals(DavProperties.DAV);
            String tag = (dav ? "D:" : "") + property.getKey().getLocalPart();
            out.write("<" + tag + (dav ? "" : " xmlns=\"" + XmlText.escape(space) + "\""));
            out.write(property.getValue().isEmpty() ? "/>" : ">" + property.getValue() + "</" + tag + ">");
        }
        out.write("</D:prop><D:status>HTTP/1.1 " + status + "</D:status></D:propstat>");
    }
}
