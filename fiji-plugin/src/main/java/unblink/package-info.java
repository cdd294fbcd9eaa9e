/**
 * Unblink for ImageJ and Fiji. Scripts begin at {@link unblink.Unblink}, and macros at {@link
 * unblink.Macros}. It is one package so that all else can stay private to it.
 */
package unblink;
