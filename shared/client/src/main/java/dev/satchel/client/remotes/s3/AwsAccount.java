package dev.satchel.client.remotes.s3;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Maps;
import dev.satchel.client.Credentials;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The AWS environment variables of the user's command, which decide whom to sign in as. */
record AwsAccount(Map<String, String> variables) {
    static final String KEY = "AWS_ACCESS_KEY_ID";
    static final String SECRET = "AWS_SECRET_ACCESS_KEY";
    static final String SESSION = "AWS_SESSION_TOKEN";

    /** A user in the address is an access key, and its password is the secret key. */
    static AwsAccount of(@Nullable String user, Credentials credentials) {
        Map<String, String> environment =
                credentials.environment().isEmpty() ? System.getenv() : credentials.environment();
        Map<String, String> variables = new HashMap<>(Maps.filterEntries(
                environment,
                variable -> variable.getKey().startsWith("AWS_")
                        && !variable.getValue().isBlank()));
        if (user != null) {
            variables.remove(SESSION);
            variables.put(KEY, user);
            variables.put(SECRET, requireNonNullElse(credentials.secret(), ""));
        }
        return new AwsAccount(Map.copyOf(variables));
    }

    static SatchelException noKeys() {
        return ProblemCode.UNAUTHORIZED.exception(
                "No keys for S3 were found. Set %s and %s or AWS_PROFILE; or write s3://KEY@bucket, with the secret key as its password.",
                KEY, SECRET);
    }

    /** Whether these variables are the same here and in this process, where the SDK reads them. */
    boolean sharesWithProcess(String... names) {
        return Stream.of(names).allMatch(name -> Objects.equals(variables.get(name), System.getenv(name)));
    }

    Optional<String> get(String... names) {
        return Stream.of(names)
                .flatMap(name -> Optional.ofNullable(variables.get(name)).stream())
                .map(String::strip)
                .findFirst();
    }

    @Override
    public String toString() {
        return "AwsAccount[hidden]";
    }
}
