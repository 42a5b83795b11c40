"""Lets the compiler run a `for lane in prange(...)` loop several lanes at a time, on one thread.

LLVM cannot prove that the rows of an array never overlap, and with more than a few rows it gives up and
takes one lane at a time. `prange` promises that the turns of a loop are independent; numba uses that promise
only to start threads, so this compiler hands it on as LLVM's `llvm.loop.parallel_accesses`.
"""

import logging
from functools import partial
from typing import Any

from llvmlite import ir as llvm
from numba import prange
from numba.core import compiler, compiler_machinery, lowering, typed_passes
from numba.core.analysis import compute_cfg_from_blocks

_NO_UNROLLING = "llvm.loop.unroll.disable"


class _DistinctNode(llvm.MDValue):
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(self, module: Any) -> None:
        super().__init__(module, (), name=str(len(module.metadata)))

    def descr(self, buf: list[str]) -> None:
        buf.append("distinct ")
        super().descr(buf)


class _Lowering(lowering.Lower):
    def lower_function_body(self) -> Any:
        self._lowered: dict[Any, list[Any]] = {}
        entry = super().lower_function_body()
        for loop in compute_cfg_from_blocks(self.blocks).loops().values():
            if self._is_prange(loop):
                self._mark_independent(loop)
        return entry

    def lower_block(self, block: Any) -> None:
        first, known = self.builder.block, len(self.function.blocks)
        super().lower_block(block)
        self._lowered[block] = [first, *self.function.blocks[known:]]

    def _is_prange(self, loop: Any) -> bool:
        for entry in (self.blocks[label] for label in loop.entries):
            for iterator in entry.find_exprs("getiter"):
                source: Any = getattr(entry.find_variable_assignment(iterator.value.name), "value", None)
                if getattr(source, "op", None) == "call":
                    return getattr(self.typeof(source.func.name), "typing_key", None) is prange
        return False

    def _mark_independent(self, loop: Any) -> None:
        accesses, marker = _DistinctNode(self.module), _DistinctNode(self.module)
        # Unrolled fourfold, a loop over fewer than sixteen lanes or ages would never reach its vector part.
        hints = ["llvm.loop.parallel_accesses", accesses], ["llvm.loop.interleave.count", llvm.IntType(32)(1)]
        marker.operands = (marker, *map(self.module.add_metadata, hints), self.module.add_metadata([_NO_UNROLLING]))
        for block in (block for label in loop.body for block in self._lowered[self.blocks[label]]):
            for instruction in block.instructions:
                if isinstance(instruction, llvm.LoadInstr | llvm.StoreInstr | llvm.CallInstr):
                    instruction.set_metadata("llvm.access.group", accesses)
            if self.blkmap[loop.header] in block.terminator.operands:
                block.terminator.set_metadata("llvm.loop", marker)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _LoweringPass(typed_passes.NativeLowering):
    _name = "lane_lowering"
    lowering_class = _Lowering


class LaneCompiler(compiler.CompilerBase):
    """numba's usual pipeline, with its last step replaced. Should a release of numba break that, the usual one."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._usual = partial(compiler.Compiler, *arguments, **options)

    def compile_extra(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().compile_extra(*arguments, **options)
        except Exception as error:
            result = self._usual().compile_extra(*arguments, **options)  # a fault in the function itself raises here
            logging.getLogger(__name__).warning("Batches will run slower with this version of numba: %.200r", error)
            return result

    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_LoweringPass if step is typed_passes.NativeLowering else step, text) for step, text in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]
