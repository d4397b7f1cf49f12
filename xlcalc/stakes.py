"""A stake (estaca): a place on a surveyed line."""

from dataclasses import dataclass

from xlcalc.text import number

STAKE_LENGTH = 20.0  # m


@dataclass(frozen=True)
class Stake:
    """A whole stake plus metres. Where a line has equalities, this is not the distance from its start."""

    number: int
    offset: float = 0.0

    def metres(self, length: float = STAKE_LENGTH) -> float:
        return self.number * length + self.offset

    @classmethod
    def at(cls, metres: float, length: float = STAKE_LENGTH) -> "Stake":
        """The stake at a chainage, to the centimetre.

        >>> str(Stake.at(299.26)), str(Stake.at(39.999))
        ('14+19,26', '2+0,00')
        """
        whole, offset = divmod(round(metres * 100), round(length * 100))
        return cls(whole, offset / 100)

    def __str__(self) -> str:
        return f"{self.number}+{number(self.offset, 2)}"
