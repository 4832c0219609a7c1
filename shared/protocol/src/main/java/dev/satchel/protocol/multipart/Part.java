package dev.satchel.protocol.multipart;

import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One part of a multipart body. Its content can be read until the reader is asked for the next. */
public final class Part {
    /** The {@link #container} of a form's own parts. */
    public static final String FORM = "multipart/form-data";

    private static final Pattern WINDOWS_FOLDER = Pattern.compile("(?s)^(?:[A-Za-z]:|\\\\)(?=\\\\).*\\\\");

    private final int position;
    private final String container;
    private final @Nullable Part parent;
    private final Map<String, String> headers;
    private final HeaderValue disposition;
    private final HeaderValue contentType;
    private final InputStream content;

    Part(int position, String container, @Nullable Part parent, Map<String, String> headers, InputStream encoded) {
        this.position = position;
        this.container = container;
        this.parent = parent;
        this.headers = headers;
        this.disposition = HeaderValue.parse(headers.getOrDefault("Content-Disposition", ""));
        this.contentType = HeaderValue.parse(headers.getOrDefault("Content-Type", ""));
        this.content = DecodedContent.of(encoded, headers.getOrDefault("Content-Transfer-Encoding", ""));
    }

    /** Its place among all the parts that the reader gives, counted from 1. */
    public int position() {
        return position;
    }

    /** The media type of the multipart that holds it directly, such as {@link #FORM} or {@code multipart/mixed}. */
    public String container() {
        return container;
    }

    /** The part that is that multipart, if it is nested. */
    public Optional<Part> parent() {
        return Optional.ofNullable(parent);
    }

    /** The first value of each header, found under its name in any letter case. */
    public Map<String, String> headers() {
        return headers;
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name));
    }

    /** With an empty value if the part has none. */
    public HeaderValue contentType() {
        return contentType;
    }

    /** In lower case and without parameters; empty text if the part has none. */
    public String mediaType() {
        return contentType.value();
    }

    /** The {@code name} of its {@code Content-Disposition}, which in a form is the field's; else that of its type. */
    public Optional<String> name() {
        return disposition.text("name").or(() -> contentType.text("name"));
    }

    /**
     * The file name, decoded, and without the folders of a full Windows path. It is empty text for a form's file input
     * that was left empty. It is the sender's word and may hold slashes or {@code ..}, so check it before use.
     */
    public Optional<String> fileName() {
        return disposition
                .text("filename")
                .map(name -> WINDOWS_FOLDER.matcher(name).replaceFirst(""));
    }

    /** The {@code Content-ID} without its angle brackets. */
    public Optional<String> contentId() {
        return header("Content-ID").map(id -> id.replaceAll("^<|>$", ""));
    }

    /** The content, with base64 or quoted-printable undone. It throws, and does not just end, if the part is cut off. */
    public InputStream content() {
        return content;
    }
}
