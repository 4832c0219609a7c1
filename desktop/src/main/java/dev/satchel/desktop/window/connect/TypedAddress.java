package dev.satchel.desktop.window.connect;

import static java.util.stream.Collectors.toSet;

import com.google.common.base.Ascii;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.ProblemCode;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Parses an address leniently: a local path means a folder, and a missing scheme means HTTPS. */
final class TypedAddress {
    private static final Pattern LOCAL_PATH = Pattern.compile("(/|\\\\\\\\|[A-Za-z]:[\\\\/]).*");

    private TypedAddress() {}

    static RemoteAddress parse(String typed) {
        String text = typed.strip();
        if (LOCAL_PATH.matcher(text).matches()) {
            try {
                return RemoteAddress.parse(
                        Path.of(text).toAbsolutePath().toUri().toString());
            } catch (InvalidPathException e) {
                throw ProblemCode.INVALID_ADDRESS
                        .exception("%s", Texts.get("connect.not-a-folder"))
                        .causedBy(e);
            }
        }
        return RemoteAddress.parse(text.contains("://") ? text : "https://" + text);
    }

    /** A name for the remote that none of {@code others} has. */
    static String nameFor(RemoteAddress address, List<Remotes.Named> others) {
        String host = address.uri().getHost();
        String words =
                host != null ? host : String.valueOf(address.uri().getPath()).replaceAll(".*/", "");
        String plain = Ascii.truncate(words, 56, "")
                .replaceAll("[^\\p{L}\\p{N}.-]+", " ")
                .replaceAll("^[ .-]+|[ .-]+$", "");
        String base = plain.isEmpty() ? Texts.get("connect.name.fallback") : plain;
        Set<String> taken = others.stream()
                .filter(other -> !other.address().equals(address))
                .map(Remotes.Named::name)
                .collect(toSet());
        String name = base;
        for (int number = 2; taken.contains(name); number++) {
            name = base + " " + number;
        }
        return name;
    }
}
