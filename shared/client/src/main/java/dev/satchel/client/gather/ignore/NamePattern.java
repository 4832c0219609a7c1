package dev.satchel.client.gather.ignore;

import com.google.common.base.Ascii;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A pattern for one name: {@code *}, {@code ?}, {@code [a-z]}, and a backslash before a character that is meant as it is. */
final class NamePattern {
    private enum Wildcard implements IntPredicate {
        ANY_RUN,
        ANY_ONE;

        @Override
        public boolean test(int letter) {
            return true;
        }
    }

    private static final Pattern NAMED_CLASS = Pattern.compile("\\[:(\\w+):]");

    private final List<IntPredicate> steps = new ArrayList<>();

    /** @throws IllegalArgumentException with a sentence that says how to mend it */
    NamePattern(String text) {
        CharBuffer rest = CharBuffer.wrap(text);
        while (rest.hasRemaining()) {
            if (skip(rest, '*')) {
                steps.add(Wildcard.ANY_RUN);
            } else if (skip(rest, '?')) {
                steps.add(Wildcard.ANY_ONE);
            } else if (skip(rest, '[')) {
                steps.add(set(rest));
            } else {
                int wanted = literal(rest);
                steps.add(letter -> letter == wanted);
            }
        }
    }

    boolean matches(String name) {
        int[] letters = new int[name.codePointCount(0, name.length())];
        for (int i = 0, at = 0; i < letters.length; at += Character.charCount(letters[i++])) {
            letters[i] = name.codePointAt(at);
        }
        return WildcardMatcher.match(steps, Wildcard.ANY_RUN, letters.length, (step, at) -> step.test(letters[at]));
    }

    private static IntPredicate set(CharBuffer rest) {
        boolean negated = skip(rest, '!') || skip(rest, '^');
        List<IntPredicate> members = new ArrayList<>();
        do {
            if (!rest.hasRemaining()) {
                throw new IllegalArgumentException("a [ has no ]. Close it, or write \\[ for the bracket itself.");
            }
            members.add(member(rest));
        } while (!skip(rest, ']'));
        IntPredicate any = members.stream().reduce(IntPredicate::or).orElseThrow();
        return negated ? any.negate() : any;
    }

    private static IntPredicate member(CharBuffer rest) {
        Matcher named = NAMED_CLASS.matcher(rest);
        if (named.lookingAt()) {
            IntPredicate members = namedClass(named.group(1));
            rest.position(rest.position() + named.end());
            return members;
        }
        int first = literal(rest);
        boolean range = rest.length() > 1 && rest.charAt(1) != ']' && skip(rest, '-');
        int last = range ? literal(rest) : first;
        return letter -> letter == first || (letter > first && letter <= last);
    }

    private static IntPredicate namedClass(String name) {
        try {
            Pattern members = Pattern.compile("\\p{"
                    + (name.equals("xdigit") ? "XDigit" : Ascii.toUpperCase(name.charAt(0)) + name.substring(1)) + "}");
            return letter -> members.matcher(Character.toString(letter)).matches();
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "[:%s:] is no class. Write one such as [:digit:] or [:alpha:].".formatted(name), e);
        }
    }

    private static int literal(CharBuffer rest) {
        // Git would take build\out for "buildout", and so send what the user meant to keep back.
        if (skip(rest, '\\') && (!rest.hasRemaining() || Character.isLetterOrDigit(rest.charAt(0)))) {
            throw new IllegalArgumentException(
                    "a backslash does not part folders. Write / for that, or \\\\ for a backslash in a name.");
        }
        int letter = Character.codePointAt(rest, 0);
        rest.position(rest.position() + Character.charCount(letter));
        return letter;
    }

    private static boolean skip(CharBuffer rest, char wanted) {
        boolean there = rest.hasRemaining() && rest.charAt(0) == wanted;
        rest.position(rest.position() + (there ? 1 : 0));
        return there;
    }
}
