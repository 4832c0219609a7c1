package dev.satchel.client.platform.link;

/** Which way content moves. The two ways of one link can differ a lot. */
public enum LinkDirection {
    UP,
    DOWN
}
