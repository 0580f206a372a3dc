"""Rhythm trees and weighted grammars, after Jacquemard, Ycart and Sakai."""
