package dev.satchel.client.support;

import dev.satchel.client.RemoteAddress;
import dev.satchel.protocol.Problem;
import java.net.URI;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Takes out the secrets that are known, and the parts of an address that may be one. */
final class SecretRedaction implements Redaction {
    private static final String HIDDEN = "***";

    /** A shorter one would strike out ordinary words, and the gaps would give it away. */
    private static final int SHORTEST_SECRET = 6;

    private static final Pattern PASSWORD = Pattern.compile("(://[^/\\s:@]*):[^\\s]*@");
    private static final Pattern QUERY = Pattern.compile("(://[^\\s?]*\\?)(?!endpoint=[^\\s&]*(?:\\s|$))\\S+");
    private static final Pattern SECRET_SETTING =
            Pattern.compile("(?i)^([^=]*(?:password|secret|token)[\\w-]*\\s*=).*");

    private final List<String> secrets;

    SecretRedaction(Collection<String> secrets) {
        this.secrets = secrets.stream()
                .map(String::strip)
                .filter(secret -> secret.length() >= SHORTEST_SECRET)
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    @Override
    public String text(String text) {
        String known = name(text);
        return QUERY.matcher(PASSWORD.matcher(known).replaceAll("$1@")).replaceAll("$1" + HIDDEN);
    }

    @Override
    public String name(String name) {
        String rest = name;
        for (String secret : secrets) {
            rest = rest.replace(secret, HIDDEN);
        }
        return rest;
    }

    @Override
    public RemoteAddress address(RemoteAddress address) {
        // Only past the host, which a weak password may be a part of.
        String text = address.toString();
        int path = text.indexOf('/', text.indexOf("//") + 2);
        String known = path < 0 ? text : text.substring(0, path) + name(text.substring(path));
        return new RemoteAddress(URI.create(QUERY.matcher(known).replaceAll("$1" + HIDDEN)));
    }

    @Override
    public Problem problem(Problem problem) {
        return new Problem(problem.code(), text(problem.message()), problem.requestId());
    }

    @Override
    public String setting(String line) {
        return text(SECRET_SETTING.matcher(line).replaceFirst("$1 " + HIDDEN));
    }

    @Override
    public String logLine(String line) {
        return text(line);
    }
}
