"""The four local transformations of Table 1, which remove unconventional beamlets from one stem (2.4)."""

from ...score import StemEnd


def one_of_double_beamlets(stem: StemEnd, keep: str) -> StemEnd:
    """ELIM-trabulaeContraIdem: of equal beamlets on both sides, those on one side stay."""
    if (stem.left_beams, stem.left_beamlets) != (stem.right_beams, stem.right_beamlets):
        return stem
    if keep == "left":
        return stem._replace(right_beamlets=0)
    if keep == "right":
        return stem._replace(left_beamlets=0)
    return stem


def without_redundant_beamlets(stem: StemEnd) -> StemEnd:
    """ELIM-trabulaeOmnesContraTrabes: beamlets go where the other side already states the value.

    That also settles the unequal sides that the table leaves open.
    """
    left, right = (stem.left, stem.left_beams), (stem.right, stem.right_beams)
    if left < right and (stem.left_beams or stem.left <= stem.right_beams):
        return stem._replace(left_beamlets=0)
    if right < left and (stem.right_beams or stem.right <= stem.left_beams):
        return stem._replace(right_beamlets=0)
    return stem


def with_beamlets_tucked_in(stem: StemEnd) -> StemEnd:
    """ELIM-trabulaNonSubTrabem: at the end of a beam, beamlets turn inwards."""
    if stem.right_beams and not stem.left_beams:
        return StemEnd(0, 0, 0, stem.right_beams, max(stem.right_beamlets, stem.left_beamlets - stem.right_beams))
    if stem.left_beams and not stem.right_beams:
        return StemEnd(0, stem.left_beams, max(stem.left_beamlets, stem.right_beamlets - stem.left_beams), 0, 0)
    return stem


def flagged_if_alone(stem: StemEnd) -> StemEnd:
    """ELIM-trabulaSola: a stem without a beam, like the last of `4. 8`, has flags."""
    if stem.left_beams or stem.right_beams:
        return stem
    return StemEnd(max(stem.flags, stem.left, stem.right))
