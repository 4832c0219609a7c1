package dev.satchel.installer;

/** A failure whose message says all that the person who builds needs. */
final class PackagingException extends RuntimeException {
    PackagingException(String message) {
        super(message);
    }
}
