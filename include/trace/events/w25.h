/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM w25

#if !defined(_TRACE_W25_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TRACE_W25_H

#include <linux/device.h>
#include <linux/tracepoint.h>

DECLARE_EVENT_CLASS(w25_block,
		    TP_PROTO(struct device *dev, u32 start, u32 len, int ret),
		    TP_ARGS(dev, start, len, ret),
		    TP_STRUCT__entry(__array(char, dev, 16)
				     __field(u32, start)
				     __field(u32, len)
				     __field(int, ret)),
		    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(dev), sizeof(__entry->dev));
				   __entry->start = start;
				   __entry->len = len;
				   __entry->ret = ret;),
		    TP_printk("%s start=0x%x len=0x%x ret=%d", __entry->dev, __entry->start,
			      __entry->len, __entry->ret));

DEFINE_EVENT(w25_block, w25_erase_begin,
	     TP_PROTO(struct device *dev, u32 start, u32 len, int ret),
	     TP_ARGS(dev, start, len, ret));

DEFINE_EVENT(w25_block, w25_erase_end,
	     TP_PROTO(struct device *dev, u32 start, u32 len, int ret),
	     TP_ARGS(dev, start, len, ret));

DEFINE_EVENT(w25_block, w25_erase_suspend,
	     TP_PROTO(struct device *dev, u32 start, u32 len, int ret),
	     TP_ARGS(dev, start, len, ret));

DEFINE_EVENT(w25_block, w25_erase_resume,
	     TP_PROTO(struct device *dev, u32 start, u32 len, int ret),
	     TP_ARGS(dev, start, len, ret));

DEFINE_EVENT(w25_block, w25_program,
	     TP_PROTO(struct device *dev, u32 start, u32 len, int ret),
	     TP_ARGS(dev, start, len, ret));

DEFINE_EVENT(w25_block, w25_refused,
	     TP_PROTO(struct device *dev, u32 start, u32 len, int ret),
	     TP_ARGS(dev, start, len, ret));

TRACE_EVENT(w25_status_write,
	    TP_PROTO(struct device *dev, u8 opcode, u32 from, u32 to, bool stored),
	    TP_ARGS(dev, opcode, from, to, stored),
	    TP_STRUCT__entry(__array(char, dev, 16)
			     __field(u8, opcode)
			     __field(u32, from)
			     __field(u32, to)
			     __field(bool, stored)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(dev), sizeof(__entry->dev));
			   __entry->opcode = opcode;
			   __entry->from = from;
			   __entry->to = to;
			   __entry->stored = stored;),
	    TP_printk("%s opcode=%02x from=%06x to=%06x stored=%d", __entry->dev, __entry->opcode,
		      __entry->from, __entry->to, __entry->stored));

#endif /* _TRACE_W25_H */

#include <trace/define_trace.h>
