package dev.satchel.desktop.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.encoder.EncoderBase;
import dev.satchel.desktop.text.PlainText;
import java.time.Instant;
import java.util.regex.Pattern;

/** Writes an event as one line. A stack trace follows it indented, so no text can pass for another event. */
final class LineEncoder extends EncoderBase<ILoggingEvent> {
    private static final Pattern SECRET = Pattern.compile(
            "(?i)(?<lead>://[^/\\s:@]*:(?=[^/\\s]*@)|\\b(?:Bearer|Authorization: Basic) |(?:password|secret|token|signature|sig|credential)=)"
                    + "(?:[^/\\s]*(?=@)|[^\\s&;,'\"]+)");

    @Override
    public byte[] encode(ILoggingEvent event) {
        StringBuilder text = new StringBuilder().append(Instant.ofEpochMilli(event.getTimeStamp()));
        String source = event.getLoggerName();
        text.append(' ')
                .append(event.getLevel())
                .append(' ')
                .append(source, source.lastIndexOf('.') + 1, source.length());
        event.getMDCPropertyMap()
                .forEach(
                        (key, value) -> text.append(' ').append(key).append('=').append(safe(value)));
        text.append(": ")
                .append(safe(String.valueOf(event.getFormattedMessage())))
                .append('\n');
        IThrowableProxy failure = event.getThrowableProxy();
        if (failure != null) {
            ThrowableProxyUtil.asString(failure)
                    .lines()
                    .forEach(line -> text.append("    ")
                            .append(safe(line.replace("\t", "  ")))
                            .append('\n'));
        }
        return text.toString().getBytes(UTF_8);
    }

    @Override
    public byte[] headerBytes() {
        return new byte[0];
    }

    @Override
    public byte[] footerBytes() {
        return new byte[0];
    }

    /** No code should log a secret. This catches those that come inside an address or a library's message. */
    private static String safe(String text) {
        return PlainText.of(SECRET.matcher(text).replaceAll("${lead}***"));
    }
}
