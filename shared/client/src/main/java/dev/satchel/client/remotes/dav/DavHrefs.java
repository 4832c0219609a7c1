package dev.satchel.client.remotes.dav;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.escape.Escaper;
import com.google.common.net.PercentEscaper;
import java.net.URLDecoder;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Percent-encodes paths for URLs, and decodes them. */
final class DavHrefs {
    private static final Escaper ESCAPER = new PercentEscaper("-._~/", false);
    private static final Pattern LONE_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

    private DavHrefs() {}

    static String encode(String path) {
        return ESCAPER.escape(path);
    }

    /** The names in a path or an absolute URL. Servers differ in what they escape, so it decodes leniently. */
    static List<String> names(String href) {
        return Stream.of(href.replaceFirst("^https?://[^/]*", "").split("/"))
                .filter(name -> !name.isEmpty())
                .map(name -> URLDecoder.decode(
                        LONE_PERCENT.matcher(name).replaceAll("%25").replace("+", "%2B"), UTF_8))
                .toList();
    }
}
