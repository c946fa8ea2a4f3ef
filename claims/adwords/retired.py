"""Ids that earlier releases had in the sections on AdWords, and what they now lead to."""

from verify import retired

table = retired(
    {
        "adversarial/integral-bound": "adversarial/ratio-from-rate",
        "adversarial/prices.charged_first": "adversarial/competitive.item_gains_add_up",
        "adwords/draws.either_picked": "adwords/draws.part_means",
        "adwords/fair_coins.by_coins_last": "adwords/fair_coins.by_coins_next",
        "adwords/one_way.exposure_next": "adwords/one_way.room_left",
        "adwords/one_way.room_first": "adwords/one_way.room_left",
        "adwords/one_way.scaled": "adwords/one_way.room_left",
        "adwords/own_note.split_next": "adwords/own_note.one_auction",
        "adwords/rate.any_marks_factor": "adwords/rate.uneven_steps",
        "adwords/rate.apart": "adwords/rate.one_mark_factor",
        "adwords/rate.one_way_factor": "adwords/rate.one_mark_factor",
        "adwords/rate.one_way_within": "adwords/rate.one_mark_factor",
        "adwords/rate.unspent_below": "adwords/rate.unspent_rate",
        "adwords/two_way.factors_by_chi": "lem:two-way-socs-adwords",
        "adwords/two_way.three_factors": "lem:two-way-socs-adwords",
        "adwords/unspent.noted_in_turn": "adwords/unspent.after_another",
        "balance/as-implemented": "balance/weak-duality",
    }
)
